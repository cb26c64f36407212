import { type ReactElement, type ReactNode, useState } from "react";
import { useMove } from "react-aria";

const LIMITS = [180, 560];
const KEY_STEP = 16;

interface Props {
  side: "left" | "right";
  label: string;
  initialWidth: number;
  children: ReactNode;
}

/** A panel beside the stage, resized by dragging its edge or with the arrow keys. */
export function SidePanel({ side, label, initialWidth, children }: Props): ReactElement {
  const [dragged, setDragged] = useState(initialWidth);
  const width = Math.max(LIMITS[0], Math.min(LIMITS[1], dragged));
  const { moveProps } = useMove({
    onMove: ({ deltaX, pointerType }) =>
      setDragged((old) => old + deltaX * (side === "left" ? 1 : -1) * (pointerType === "keyboard" ? KEY_STEP : 1)),
    onMoveEnd: () => setDragged((old) => Math.max(LIMITS[0], Math.min(LIMITS[1], old))),
  });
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
