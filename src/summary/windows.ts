// Which cells of a grid lie under a pixel that is centred on one of them.

/** The two edges of each cell along an axis. They rise, and are NaN for a cell that has no place. */
export interface Spread {
  lower: Float64Array;
  upper: Float64Array;
}

/** For each cell, where its window starts and ends. The cell `i` runs from `i` to `i + 1`. */
export interface Windows {
  from: Float64Array;
  to: Float64Array;
}

/** Windows move in steps of this share of a pixel, so that cells far smaller than a pixel share one. */
const STEP = 1 / 4;
const ROUNDING = 1e-9;

const within = (value: number): number => (value < ROUNDING ? 0 : value > 1 - ROUNDING ? 1 : value);

export const isThin = ({ lower, upper }: Spread, cell: number, pixel: number): boolean =>
  upper[cell] - lower[cell] < pixel * (1 - ROUNDING);

/** The cells from `start` to `end` on the axis, looked for on both sides of one that lies there. */
export function windowAround({ lower, upper }: Spread, cell: number, start: number, end: number): [number, number] {
  let [first, last] = [cell, cell];
  while (upper[first - 1] > start) first--;
  while (lower[last + 1] < end) last++;
  const shareOf = (at: number, place: number): number => within((place - lower[at]) / (upper[at] - lower[at]) || 0);
  return [Math.min(cell, first + shareOf(first, start)), Math.max(cell + 1, last + shareOf(last, end))];
}

/** Without a pixel, each cell's window is the cell. */
export function windowsOf(spread: Spread, pixel = 0): Windows {
  const { lower, upper } = spread;
  const [from, to] = [lower.map((_, cell) => cell), lower.map((_, cell) => cell + 1)];
  let before = Number.NaN;
  for (let cell = 0; cell < lower.length; cell++) {
    if (!isThin(spread, cell, pixel)) continue;
    const middle = (lower[cell] + upper[cell]) / 2;
    const shared = upper[cell] - lower[cell] <= (STEP * pixel) / 2;
    const centre = shared ? Math.round(middle / (STEP * pixel)) * STEP * pixel : middle;
    [from[cell], to[cell]] =
      centre === before
        ? [from[cell - 1], to[cell - 1]]
        : windowAround(spread, cell, centre - pixel / 2, centre + pixel / 2);
    before = centre;
  }
  return { from, to };
}

export const mergesNothing = ({ from, to }: Windows): boolean => from.every((start, cell) => to[cell] - start === 1);

/** Runs of cells that fit in a pixel: where each starts, and where the last ends. */
export function runsOf({ lower, upper }: Spread, pixel = 0): number[] {
  const edges = [0];
  for (let cell = 1; cell < lower.length; cell++)
    if (!(upper[cell] - lower[edges[edges.length - 1]] <= pixel * (1 + 1e-3))) edges.push(cell);
  return [...edges, lower.length];
}
