import { contains, type Pen, type Point, type Rect, type TextMark } from "./marks.ts";

const CLEARANCE = 2;

type Quad = Point[];

/** The corners of a text's box, grown by `margin`. */
export function cornersOf(
  { measure }: Pen,
  { text, at, size, anchor = "middle", angle = 0, bold }: TextMark,
  margin = 0,
): Quad {
  const width = measure(text, size, bold);
  const left = -width * { start: 0, middle: 0.5, end: 1 }[anchor] - margin;
  const [right, half] = [left + width + 2 * margin, size / 2 + margin / 2];
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  const box: Quad = [
    [left, -half],
    [right, -half],
    [right, half],
    [left, half],
  ];
  return box.map(([x, y]) => [at[0] + x * cos - y * sin, at[1] + x * sin + y * cos]);
}

/** Whether one of the first box's sides has all of the second box beyond it. */
function separates(box: Quad, other: Quad): boolean {
  return box.some(([x, y], i) => {
    const [nextX, nextY] = box[(i + 1) % 4];
    return other.every(([px, py]) => (nextX - x) * (py - y) - (nextY - y) * (px - x) <= 0);
  });
}

export const overlap = (a: Quad, b: Quad): boolean => !separates(a, b) && !separates(b, a);

/** Gives room to labels in the order that they ask, so that none overlaps another or leaves the page. */
export class LabelPlacer {
  constructor(
    readonly pen: Pen,
    private readonly page: Rect,
    private readonly taken: Quad[] = [],
  ) {}

  /** A copy to place more labels with, which leaves this one as it is. */
  fork(): LabelPlacer {
    return new LabelPlacer(this.pen, this.page, [...this.taken]);
  }

  /** Keeps later labels off something that is not a label. */
  reserve(corners: Quad): void {
    const [[x0, y0], [x1, y1], [x2, y2]] = corners;
    // The test for overlap wants the corners clockwise on the page.
    this.taken.push((x1 - x0) * (y2 - y1) > (y1 - y0) * (x2 - x1) ? corners : corners.toReversed());
  }

  fits(label: TextMark, bounds = this.page): boolean {
    if (!cornersOf(this.pen, label).every((corner) => contains(bounds, corner))) return false;
    const box = cornersOf(this.pen, label, CLEARANCE);
    return !this.taken.some((other) => overlap(box, other));
  }

  /** The first of the candidates that there is room for, as a list of one or none. */
  place(candidates: TextMark | TextMark[], bounds = this.page): TextMark[] {
    const label = [candidates].flat().find((candidate) => this.fits(candidate, bounds));
    if (label) this.taken.push(cornersOf(this.pen, label, CLEARANCE));
    return label ? [label] : [];
  }
}
