import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { type RefObject, useEffect, useMemo } from "react";
import type { Rect } from "../../src/plot/drawing/marks.ts";

export interface Placement {
  k: number;
  x: number;
  y: number;
}

export interface GraphZoom {
  current(): ZoomTransform;
  set(placement: Placement): void;
  scaleBy(factor: number): void;
  /** Pans as little as will bring a node into sight. */
  reveal(node: Rect): void;
}

const EDGE = 48;

/** Pan and zoom by changing one attribute, without React drawing the nodes again. */
export function useGraphZoom(
  svg: RefObject<SVGSVGElement | null>,
  content: RefObject<SVGGElement | null>,
  onMove: (placement: Placement) => void,
): GraphZoom {
  const behaviour = useMemo(() => zoom<SVGSVGElement, unknown>().scaleExtent([0.02, 3]).clickDistance(4), []);
  useEffect(() => {
    behaviour.on("zoom", ({ transform }: { transform: ZoomTransform }) => {
      content.current?.setAttribute("transform", transform.toString());
      onMove(transform);
    });
    if (svg.current) select(svg.current).call(behaviour).on("dblclick.zoom", null);
  }, [behaviour, svg, content, onMove]);

  return useMemo(() => {
    const target = (): ReturnType<typeof select<SVGSVGElement, unknown>> => select(svg.current as SVGSVGElement);
    const current = (): ZoomTransform => zoomTransform(svg.current as SVGSVGElement);
    const set = ({ k, x, y }: Placement): void => behaviour.transform(target(), zoomIdentity.translate(x, y).scale(k));
    const reveal = (node: Rect): void => {
      const { k, x, y } = current();
      const { clientWidth = 0, clientHeight = 0 } = svg.current ?? {};
      const shift = (start: number, length: number, room: number): number =>
        Math.max(EDGE / 4 - start, Math.min(0, room - EDGE - start - length));
      const [dx, dy] = [
        shift(x + node.x * k, node.width * k, clientWidth),
        shift(y + node.y * k, node.height * k, clientHeight),
      ];
      if (dx || dy) set({ k, x: x + dx, y: y + dy });
    };
    return { current, set, reveal, scaleBy: (factor) => behaviour.scaleBy(target(), factor) };
  }, [behaviour, svg]);
}
