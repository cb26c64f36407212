import type { Dash } from "../document/settings.ts";
import { fitText, inset, type Mark, type Pen, polyline, type Rect, rectPath } from "./marks.ts";

export type Placement = "right" | "bottom";

/** A key beside or below the frames. */
export interface Legend {
  /** The room that it needs across its direction, given its length. */
  thickness(length: number): number;
  marks(area: Rect): Mark[];
}

export interface LegendEntry {
  label: string;
  color: string;
  /** A line's style; without one the entry is a patch of colour. */
  line?: { width: number; dash: Dash };
}

const SWATCH = 18;
const GAP = 7;
const MAX_LABEL_WIDTH = 190;

function entryMarks(pen: Pen, { label, color, line }: LegendEntry, x: number, y: number): Mark[] {
  const { fontSize: size, ink } = pen.theme;
  const swatch: Mark = line
    ? {
        kind: "path",
        d: polyline([
          [x, y],
          [x + SWATCH, y],
        ]),
        stroke: color,
        width: Math.max(2, line.width),
        dash: line.dash,
      }
    : { kind: "path", d: rectPath({ x, y: y - 6, width: SWATCH, height: 12 }, 2), fill: color };
  return [
    swatch,
    {
      kind: "text",
      text: fitText(pen, label, MAX_LABEL_WIDTH, size),
      at: [x + SWATCH + GAP, y],
      size,
      color: ink,
      anchor: "start",
    },
  ];
}

export function entryLegend(pen: Pen, entries: LegendEntry[], placement: Placement): Legend {
  const size = pen.theme.fontSize;
  const rowHeight = size + 7;
  const labelWidth = Math.min(MAX_LABEL_WIDTH, Math.max(...entries.map(({ label }) => pen.measure(label, size))));
  const columnWidth = Math.ceil(SWATCH + GAP + labelWidth + 14);
  const grid = (length: number): { rows: number; columns: number } => {
    const along = Math.max(1, Math.floor(length / (placement === "right" ? rowHeight : columnWidth)));
    const across = Math.min(placement === "right" ? 2 : 5, Math.ceil(entries.length / along));
    return placement === "right" ? { rows: along, columns: across } : { rows: across, columns: along };
  };
  return {
    thickness: (length) =>
      placement === "right" ? grid(length).columns * columnWidth - 14 : grid(length).rows * rowHeight,
    marks(area) {
      const { rows, columns } = grid(placement === "right" ? area.height : area.width);
      const room = rows * columns;
      const more = { label: `${entries.length - room + 1} more`, color: "none" };
      const shown = entries.length > room ? [...entries.slice(0, room - 1), more] : entries;
      const spare = placement === "right" ? 0 : Math.max(0, area.width - Math.min(columns, shown.length) * columnWidth);
      return shown.flatMap((entry, i) => {
        const [row, column] =
          placement === "right" ? [i % rows, Math.floor(i / rows)] : [Math.floor(i / columns), i % columns];
        return entryMarks(pen, entry, area.x + spare / 2 + column * columnWidth, area.y + (row + 0.5) * rowHeight);
      });
    },
  };
}

/** A key on a card in a frame's upper left, for when the room beside the frame is taken. */
export function insetLegend(pen: Pen, entries: LegendEntry[], frame: Rect): Mark[] {
  const legend = entryLegend(pen, entries, "right");
  const height = Math.min(frame.height / 2, entries.length * (pen.theme.fontSize + 7));
  const area = { x: frame.x + 16, y: frame.y + 12, width: legend.thickness(height), height };
  return [
    { kind: "path", d: rectPath(inset(area, -8, -4), 4), fill: `${pen.theme.background}e0` },
    ...legend.marks(area),
  ];
}
