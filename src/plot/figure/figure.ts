import { SKIPPING_NOTE } from "../data/fields/merging.ts";
import type { LayerView } from "../document/view.ts";
import { LabelPlacer } from "../drawing/label-placer.ts";
import type { Legend } from "../drawing/legend.ts";
import { type Canvas, fitText, inset, type Mark, pageOfSize, type Rect, type Size } from "../drawing/marks.ts";
import type { Panel, Picture } from "./picture.ts";

const PAGE_MARGIN = 16;
export const LEGEND_GAP = 18;
const PANEL_GAP = 16;

export interface Margins {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface FigureSpec {
  title: string;
  subtitle: string;
  /** One for each panel; shown only where there are several. */
  captions: string[];
  /** The room for axes around all the frames, given the size of one. */
  margins(frame: Size): Margins;
  /** More room between frames, where each has axes of its own. */
  between?: Size;
  /** How many frames stand side by side, whatever the view says. */
  columns?: number;
  /** A frame's width over its height; undefined to fill the room. */
  aspect: number | undefined;
  legend: Legend | undefined;
  /** A second key, below all else. */
  footer?: Legend;
}

export interface Slot {
  frame: Rect;
  leftmost: boolean;
  lowest: boolean;
}

/** Lays out a title, a grid of equal frames and a legend, centred on the page. */
export class Figure {
  readonly placer: LabelPlacer;
  readonly page: Rect;
  readonly marks: Mark[] = [];
  readonly backdrop: Mark[] = [];
  /** Data that lies between the backdrop and the layers. */
  readonly underlay: Mark[] = [];
  private readonly keyRows = new Map<Rect, number>();
  /** The box around all frames. */
  block: Rect;

  constructor(
    readonly view: LayerView,
    readonly canvas: Canvas,
  ) {
    this.page = pageOfSize(canvas);
    this.block = this.page;
    this.placer = new LabelPlacer(canvas.pen, this.page);
  }

  layOut(spec: FigureSpec): Slot[] {
    const { view, canvas } = this;
    const count = spec.captions.length;
    if (canvas.bare) return this.slots(count, this.columns(spec, this.page), this.page, { width: 0, height: 0 });
    const size = canvas.pen.theme.fontSize;
    const title = view.title ?? spec.title;
    const subtitle = view.title === "" ? "" : spec.subtitle;
    const heading = (title ? size * 1.25 + 8 : 0) + (subtitle ? size + 6 : 0);
    const caption = count > 1 ? size + 8 : 0;
    const gap = {
      width: PANEL_GAP + (spec.between?.width ?? 0),
      height: PANEL_GAP + caption + (spec.between?.height ?? 0),
    };
    const legend = view.legend === "none" ? undefined : spec.legend;
    const beside = view.legend === "right";
    const footer = spec.footer?.thickness(this.page.width - 2 * PAGE_MARGIN) ?? 0;
    const room = inset(
      this.page,
      PAGE_MARGIN,
      PAGE_MARGIN * 0.75 + heading + caption,
      PAGE_MARGIN,
      PAGE_MARGIN * 0.75 + footer,
    );
    const columns = this.columns(spec, room);
    const rows = Math.ceil(count / columns);

    // Margins depend on the frames' size and the size on the margins; two rounds settle them.
    let frame: Size = { width: room.width / columns, height: room.height / rows };
    let margins = spec.margins(frame);
    let depth = 0;
    for (let round = 0; round < 2; round++) {
      margins = spec.margins(frame);
      depth = legend ? legend.thickness(beside ? frame.height * rows : frame.width * columns) : 0;
      const reserved = legend ? depth + LEGEND_GAP : 0;
      const area = inset(
        room,
        margins.left,
        margins.top,
        margins.right + (beside ? reserved : 0),
        margins.bottom + (beside ? 0 : reserved),
      );
      const width = Math.max(8, (area.width - (columns - 1) * gap.width) / columns);
      const height = Math.max(8, (area.height - (rows - 1) * gap.height) / rows);
      frame = spec.aspect
        ? { width: Math.min(width, height * spec.aspect), height: Math.min(height, width / spec.aspect) }
        : { width, height };
      const block = {
        width: columns * (frame.width + gap.width) - gap.width,
        height: rows * (frame.height + gap.height) - gap.height,
      };
      this.block = this.snapped({
        x: area.x + (area.width - block.width) / 2,
        y: area.y + (area.height - block.height) / 2,
        ...block,
      });
    }

    const { block } = this;
    const top = block.y - margins.top - caption;
    this.centredText(title, block, top - heading + size * 0.5, size * 1.25, true);
    this.centredText(subtitle, block, top - size / 2 - 7, size, false);
    if (legend) this.marks.push(...legend.marks(this.legendArea(margins, depth, room)));
    const below = block.y + block.height + margins.bottom + (legend && !beside ? depth + LEGEND_GAP : 0);
    this.marks.push(...(spec.footer?.marks({ x: room.x, y: below, width: room.width, height: footer }) ?? []));
    const slots = this.slots(count, columns, block, gap);
    if (count > 1)
      for (const [i, { frame }] of slots.entries())
        this.centredText(spec.captions[i], frame, frame.y - margins.top - caption / 2 - 2, size, true, frame.width);
    return slots;
  }

  picture(panels: Panel[], notes: string[]): Picture {
    const { width, height, bare, pen } = this.canvas;
    const { placer } = this;
    if (bare)
      return { width, height, background: undefined, backdrop: this.underlay, panels, marks: [], placer, notes };
    return {
      width,
      height,
      background: pen.theme.background,
      backdrop: [...this.backdrop, ...this.underlay],
      panels,
      marks: notes.includes(SKIPPING_NOTE) ? [...this.marks, this.footnote(SKIPPING_NOTE)] : this.marks,
      placer,
      notes,
    };
  }

  /** Counts the keys that stand in a frame's corner, so that each gets a row. */
  nextKeyRow(frame: Rect): number {
    const row = this.keyRows.get(frame) ?? 0;
    this.keyRows.set(frame, row + 1);
    return row;
  }

  /** A message in the middle of a frame, for a picture that would otherwise puzzle. */
  announce({ x, y, width, height }: Rect, message: string): void {
    const { pen } = this.canvas;
    const { ink: color, background: halo, fontSize } = pen.theme;
    const text = fitText(pen, message, width - 8, fontSize + 2);
    this.marks.push({ kind: "text", text, at: [x + width / 2, y + height / 2], size: fontSize + 2, color, halo });
  }

  /** In the page's lower margin, for what must stay with the picture wherever it goes. */
  private footnote(note: string): Mark {
    const { pen, width, height } = this.canvas;
    const { ink: color, background: halo, fontSize } = pen.theme;
    const size = 0.85 * fontSize;
    const text = fitText(pen, note, width - 8, size);
    return { kind: "text", text, at: [4, height - size / 2 - 2], size, color, halo, anchor: "start" };
  }

  /** A legend is as long as the frames, but not too short to read beside flat or narrow ones. */
  private legendArea(margins: Margins, depth: number, room: Rect): Rect {
    const { x, y, width, height } = this.block;
    if (this.view.legend === "right") {
      const length = Math.max(height, Math.min(160, room.height));
      return {
        x: x + width + margins.right + LEGEND_GAP,
        y: y + Math.round((height - length) / 2),
        width: depth,
        height: length,
      };
    }
    const length = Math.max(width, Math.min(280, room.width));
    return {
      x: x + Math.round((width - length) / 2),
      y: y + height + margins.bottom + LEGEND_GAP / 2,
      width: length,
      height: depth,
    };
  }

  private columns({ captions: { length: count }, aspect = 1.5, columns: fixed }: FigureSpec, room: Size): number {
    const asked = fixed ?? this.view.columns;
    if (asked) return Math.min(count, asked);
    const frameWidth = (columns: number): number =>
      Math.min(room.width / columns, (room.height / Math.ceil(count / columns)) * aspect);
    return Array.from({ length: count }, (_, i) => i + 1).reduce((best, columns) =>
      frameWidth(columns) > frameWidth(best) ? columns : best,
    );
  }

  private slots(count: number, columns: number, block: Rect, gap: Size): Slot[] {
    const stepX = (block.width + gap.width) / columns;
    const stepY = (block.height + gap.height) / Math.ceil(count / columns);
    return Array.from({ length: count }, (_, i) => {
      const [x, y] = [block.x + (i % columns) * stepX, block.y + Math.floor(i / columns) * stepY];
      return {
        frame: this.snapped({ x, y, width: stepX - gap.width, height: stepY - gap.height }),
        leftmost: i % columns === 0,
        lowest: i + columns >= count,
      };
    });
  }

  private snapped({ x, y, width, height }: Rect): Rect {
    const snap = (value: number): number => Math.round(value * this.canvas.pixelRatio) / this.canvas.pixelRatio;
    return { x: snap(x), y: snap(y), width: Math.max(1, snap(width)), height: Math.max(1, snap(height)) };
  }

  private centredText(
    content: string,
    over: Rect,
    y: number,
    size: number,
    bold: boolean,
    maxWidth = this.page.width - 2 * PAGE_MARGIN,
  ): void {
    if (!content) return;
    const { pen } = this.canvas;
    const text = fitText(pen, content, maxWidth, size, bold);
    const half = pen.measure(text, size, bold) / 2 + 2;
    const x = Math.max(half, Math.min(this.page.width - half, over.x + over.width / 2));
    this.marks.push(
      ...this.placer.place({
        kind: "text",
        text,
        at: [x, y],
        size,
        bold,
        color: bold ? pen.theme.ink : pen.theme.muted,
      }),
    );
  }
}
