import {
  circlePath,
  type Dash,
  fitText,
  inset,
  type Mark,
  type Pen,
  type Point,
  polyline,
  type Rect,
  rectPath,
} from "./marks.ts";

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

/** An entry may show a dot or an arrow in place of its patch or line. */
export type KeyEntry = LegendEntry & { symbol?: "dot" | "arrow" };

const SWATCH = 18;
const GAP = 7;
const MAX_LABEL_WIDTH = 190;

function swatchMark({ color, line, symbol }: KeyEntry, [x, y]: Point): Mark {
  const tip: Point = [x + SWATCH, y];
  if (symbol === "dot") return { kind: "path", d: circlePath([x + SWATCH / 2, y], 4), fill: color };
  if (!line) return { kind: "path", d: rectPath({ x, y: y - 6, width: SWATCH, height: 12 }, 2), fill: color };
  const shaft = polyline([[x, y], tip]);
  if (!symbol) return { kind: "path", d: shaft, stroke: color, width: Math.max(2, line.width), dash: line.dash };
  const head = polyline([[tip[0] - 6, y - 3], tip, [tip[0] - 6, y + 3]]);
  return { kind: "path", d: shaft + head, stroke: color, width: line.width };
}

function entryMarks(pen: Pen, entry: KeyEntry, [x, y]: Point, maxLabelWidth: number): Mark[] {
  const { fontSize: size, ink } = pen.theme;
  const text = fitText(pen, entry.label, maxLabelWidth, size);
  return [
    swatchMark(entry, [x, y]),
    { kind: "text", text, at: [x + SWATCH + GAP, y], size, color: ink, anchor: "start" },
  ];
}

export function entryLegend(
  pen: Pen,
  entries: KeyEntry[],
  placement: Placement,
  maxLabelWidth = MAX_LABEL_WIDTH,
): Legend {
  const size = pen.theme.fontSize;
  const rowHeight = size + 7;
  const labelWidth = Math.min(maxLabelWidth, Math.max(...entries.map(({ label }) => pen.measure(label, size))));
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
        return entryMarks(
          pen,
          entry,
          [area.x + spare / 2 + column * columnWidth, area.y + (row + 0.5) * rowHeight],
          maxLabelWidth,
        );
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

/** Several keys as one, each further from the frames than the last. */
export function joinedLegends(all: (Legend | undefined)[], placement: Placement, gap = 0): Legend | undefined {
  const legends = all.filter((legend) => legend !== undefined);
  if (legends.length < 2) return legends[0];
  const beside = placement === "right";
  return {
    thickness: (length) => legends.reduce((total, legend) => total + legend.thickness(length) + gap, -gap),
    marks(area) {
      let offset = 0;
      return legends.flatMap((legend) => {
        const depth = legend.thickness(beside ? area.height : area.width);
        const part = beside
          ? { ...area, x: area.x + offset, width: depth }
          : { ...area, y: area.y + offset, height: depth };
        offset += depth + gap;
        return legend.marks(part);
      });
    },
  };
}

const ENTRY_GAP = 22;
const FLOW_MARGIN = 6;

/** Entries of any width, in centred rows below the frames. */
export function flowingLegend(pen: Pen, entries: KeyEntry[]): Legend {
  const size = pen.theme.fontSize;
  const rowHeight = size + 7;
  const rowsWithin = (length: number): { entries: { entry: KeyEntry; start: number }[]; width: number }[] => {
    const rows: ReturnType<typeof rowsWithin> = [];
    for (const entry of entries) {
      const width = Math.min(length, SWATCH + GAP + pen.measure(entry.label, size));
      if (!rows.length || rows[rows.length - 1].width + ENTRY_GAP + width > length)
        rows.push({ entries: [], width: -ENTRY_GAP });
      const row = rows[rows.length - 1];
      row.entries.push({ entry, start: row.width + ENTRY_GAP });
      row.width += ENTRY_GAP + width;
    }
    return rows;
  };
  return {
    thickness: (length) => FLOW_MARGIN + rowsWithin(length).length * rowHeight,
    marks: (area) =>
      rowsWithin(area.width).flatMap((row, i) => {
        const [left, y] = [area.x + (area.width - row.width) / 2, area.y + FLOW_MARGIN + (i + 0.5) * rowHeight];
        return row.entries.flatMap(({ entry, start }) =>
          entryMarks(pen, entry, [left + start, y], area.width - SWATCH - GAP),
        );
      }),
  };
}
