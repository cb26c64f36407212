import { unitVector } from "../../sphere/vector.ts";
import { cornersOf, type LabelPlacer } from "./label-placer.ts";
import type { Mark, Point, Size, TextMark } from "./marks.ts";
import { circlePath, fitText, polyline } from "./marks.ts";

const CELL = 8;
const LEADER_LENGTHS = [20, 36, 60, 90];
const TURNS = [0, 35, -35, 70, -70];

/** Which parts of the page lines pass through. */
export class Occupancy {
  private readonly cells: Uint8Array;
  private readonly columns: number;

  constructor(private readonly page: Size) {
    this.columns = Math.ceil(page.width / CELL) + 1;
    this.cells = new Uint8Array(this.columns * (Math.ceil(page.height / CELL) + 1));
  }

  /** `run` has x and y in turn. */
  add(run: Float64Array): void {
    for (let i = 2; i < run.length; i += 2) {
      const [dx, dy] = [run[i] - run[i - 2], run[i + 1] - run[i - 1]];
      const steps = Math.min(200, Math.ceil((Math.abs(dx) + Math.abs(dy)) / CELL) || 1);
      for (let step = 1; step <= steps; step++) {
        const [x, y] = [run[i - 2] + (dx * step) / steps, run[i - 1] + (dy * step) / steps];
        if (x >= 0 && y >= 0 && x < this.page.width && y < this.page.height)
          this.cells[Math.floor(y / CELL) * this.columns + Math.floor(x / CELL)] = 1;
      }
    }
  }

  isClear([[left, top], , [right, bottom]]: Point[]): boolean {
    for (let row = Math.floor(top / CELL); row <= bottom / CELL; row++)
      for (let column = Math.floor(left / CELL); column <= right / CELL; column++)
        if (this.cells[row * this.columns + column]) return false;
    return true;
  }
}

export interface Anchor {
  at: Point;
  /** The direction that a leader should take, in degrees clockwise from the right. */
  heading: number;
}

/** A label on a leader from one of the anchors: the nearest place that is clear of other labels, and if it can be, of lines. */
export function callout(
  placer: LabelPlacer,
  label: string,
  color: string,
  anchors: Anchor[],
  lines?: Occupancy,
): Mark[] {
  const { pen } = placer;
  const { fontSize: size, background: halo, ink } = pen.theme;
  const text = fitText(pen, label, 260, size);
  const candidates = LEADER_LENGTHS.flatMap((length) =>
    TURNS.flatMap((turn) =>
      anchors.map(({ at, heading }) => {
        const [dx, dy] = unitVector(heading + turn, 0);
        const end: Point = [at[0] + dx * length, at[1] + dy * length];
        const mark: TextMark = {
          kind: "text",
          text,
          size,
          color: ink,
          halo,
          anchor: dx < 0 ? "end" : "start",
          at: [end[0] + (dx < 0 ? -4 : 4), end[1] + (dy * size) / 3],
        };
        return { from: at, end, mark };
      }),
    ),
  );
  const chosen =
    candidates.find(({ mark }) => (!lines || lines.isClear(cornersOf(pen, mark))) && placer.fits(mark)) ??
    candidates.find(({ mark }) => placer.fits(mark));
  if (!chosen) return [];
  const { from, end, mark } = chosen;
  lines?.add(Float64Array.of(...from, ...end));
  return [
    { kind: "path", d: polyline([from, end]), stroke: color, width: 1 },
    { kind: "path", d: circlePath(from, 3), fill: color, stroke: halo },
    ...placer.place(mark),
  ];
}
