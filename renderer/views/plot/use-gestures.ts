import { type HTMLAttributes, type MouseEvent, useEffect, useRef, useState } from "react";
import { centreOf, contains, type Point, type Rect } from "../../../src/plot/drawing/marks.ts";
import type { Gesture, Panel, Picture } from "../../../src/plot/figure/picture.ts";
import { setState } from "../../state/store.ts";
import { DRAG, editLayer, editView, resetZoom } from "../../state/views.ts";

const WHEEL_PIXELS_PER_DOUBLING = 400;
const KEY_ZOOM = 1.4;
const KEY_PAN = 0.1;
const CLICK_SLOP = 4;
const DOUBLE_CLICK_MILLISECONDS = 250;
const PAN_KEYS: Record<string, Point> = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const PROBE_STEP = 8;

function pointOf({ currentTarget, clientX, clientY }: MouseEvent): Point {
  const { left, top } = currentTarget.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

function boxBetween([x0, y0]: Point, [x1, y1]: Point): Rect {
  return { x: Math.min(x0, x1), y: Math.min(y0, y1), width: Math.abs(x1 - x0), height: Math.abs(y1 - y0) };
}

function zoomTo({ frame }: Panel, box: Rect): Gesture {
  const [centre, middle] = [centreOf(box), centreOf(frame)];
  return {
    centre,
    factor: [frame.width / box.width, frame.height / box.height],
    shift: [middle[0] - centre[0], middle[1] - centre[1]],
  };
}

export interface Gestures {
  handlers: HTMLAttributes<HTMLElement>;
  /** The box that is being dragged out. */
  box: Rect | undefined;
  /** Where the pointer, or the keyboard's probe, is. */
  pointer: Point | undefined;
}

/** Drag pans, Shift-drag zooms to a box, the wheel zooms; over an axis, the wheel zooms that axis alone. */
export function useGestures(picture: Picture, onPick: (panel: Panel, point: Point) => void): Gestures {
  const drag = useRef<{ panel: Panel; from: Point; boxing: boolean; moved: boolean; began: number }>(undefined);
  const wheel = useRef<{ picture: Picture; factor: number }>(undefined);
  const click = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(click.current), []);
  const [box, setBox] = useState<Rect>();
  const [pointer, setPointer] = useState<Point>();
  const panelAt = (point: Point): Panel | undefined => picture.panels.find(({ frame }) => contains(frame, point));
  const [first] = picture.panels;

  const handlers: Gestures["handlers"] = {
    onPointerDown(event) {
      const panel = panelAt(pointOf(event));
      if (!panel || event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      drag.current = { panel, from: pointOf(event), boxing: event.shiftKey, moved: false, began: event.timeStamp };
    },
    onPointerMove(event) {
      const point = pointOf(event);
      setPointer(point);
      if (!drag.current) return;
      const { panel, from, boxing } = drag.current;
      const shift: Point = [point[0] - from[0], point[1] - from[1]];
      drag.current.moved ||= Math.hypot(...shift) > CLICK_SLOP;
      if (boxing) setBox(boxBetween(from, point));
      else if (drag.current.moved)
        editLayer(panel.layer, panel.move({ centre: from, factor: [1, 1], shift }), `${DRAG} ${drag.current.began}`);
    },
    onPointerUp(event) {
      const { panel, moved } = drag.current ?? {};
      if (panel && box && Math.min(box.width, box.height) > CLICK_SLOP)
        editLayer(panel.layer, panel.move(zoomTo(panel, box)));
      else if (panel && !moved) {
        const point = pointOf(event);
        clearTimeout(click.current);
        click.current = setTimeout(() => onPick(panel, point), DOUBLE_CLICK_MILLISECONDS);
      }
      drag.current = undefined;
      setBox(undefined);
    },
    onPointerLeave() {
      setPointer(undefined);
      setState({ probe: undefined });
    },
    onDoubleClick() {
      clearTimeout(click.current);
      resetZoom();
    },
    onWheel(event) {
      const centre = pointOf(event);
      const spans = ({ frame }: Panel): boolean[] => [
        contains(frame, [centre[0], frame.y]),
        contains(frame, [frame.x, centre[1]]),
      ];
      const panel =
        panelAt(centre) ??
        picture.panels.findLast((candidate) => spans(candidate)[0]) ??
        picture.panels.find((candidate) => spans(candidate)[1]);
      if (!panel) return;
      // Wheel events can outrun the drawing, so those that meet the same picture add up.
      const earlier = wheel.current?.picture === picture ? wheel.current.factor : 1;
      const factor =
        earlier * 2 ** (-event.deltaY / (event.ctrlKey ? WHEEL_PIXELS_PER_DOUBLING / 4 : WHEEL_PIXELS_PER_DOUBLING));
      wheel.current = { picture, factor };
      editLayer(
        panel.layer,
        panel.move({ centre, factor: spans(panel).map((along) => (along ? factor : 1)) as Point, shift: [0, 0] }),
        "zoom",
      );
    },
    onKeyDown(event) {
      const { key, shiftKey, ctrlKey, metaKey } = event;
      if (ctrlKey || metaKey || !first) return;
      const centre = centreOf(first.frame);
      const [dx, dy] = PAN_KEYS[key] ?? [0, 0];
      const factor = key === "+" || key === "=" ? KEY_ZOOM : key === "-" ? 1 / KEY_ZOOM : 1;
      const probed = pointer ?? centre;
      if ((dx || dy) && shiftKey) setPointer([probed[0] - dx * PROBE_STEP, probed[1] - dy * PROBE_STEP]);
      else if (key === "Enter") onPick(panelAt(probed) ?? first, probed);
      else if (key === "Escape") editView({ pick: [] });
      else if (key === "0") resetZoom();
      else if (dx || dy || factor !== 1)
        editLayer(
          first.layer,
          first.move({
            centre,
            factor: [factor, factor],
            shift: [dx * KEY_PAN * first.frame.width, dy * KEY_PAN * first.frame.height],
          }),
          "keys",
        );
      else return;
      event.preventDefault();
    },
  };
  return { handlers, box, pointer };
}
