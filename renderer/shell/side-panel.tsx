import { type ReactElement, type ReactNode, useEffect, useState } from "react";
import { useMove } from "react-aria";
import { send } from "../host/bridge.ts";
import { getState, setState } from "../state/store.ts";

const LIMITS = [180, 560];
const KEY_STEP = 16;
const REST_MILLISECONDS = 200;

interface Props {
  side: "left" | "right";
  label: string;

  children: ReactNode;
}

/** A panel beside the stage, resized by dragging its edge or with the arrow keys. */
export function SidePanel({ side, label, children }: Props): ReactElement {
  const [dragged, setDragged] = useState(() => getState().session.panels[side]);
  const width = Math.max(LIMITS[0], Math.min(LIMITS[1], dragged));
  const { moveProps } = useMove({
    onMove: ({ deltaX, pointerType }) =>
      setDragged((old) => old + deltaX * (side === "left" ? 1 : -1) * (pointerType === "keyboard" ? KEY_STEP : 1)),
    onMoveEnd: () => setDragged((old) => Math.max(LIMITS[0], Math.min(LIMITS[1], old))),
  });
  useEffect(() => {
    const { session } = getState();
    if (session.panels[side] === width) return undefined;
    const timer = setTimeout(() => {
      setState((state) => ({ session: { ...session, panels: { ...state.session.panels, [side]: width } } }));
      send({ type: "rememberPanel", side, width });
    }, REST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [side, width]);
  return (
    <aside className={`side ${side}`} aria-label={label} style={{ width }}>
      {children}
      <hr
        className="splitter"
        tabIndex={0}
        aria-label={`Resize ${label}`}
        aria-orientation="vertical"
        aria-valuenow={width}
        aria-valuemin={LIMITS[0]}
        aria-valuemax={LIMITS[1]}
        {...moveProps}
      />
    </aside>
  );
}
