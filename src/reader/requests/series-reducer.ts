import type { Series } from "../protocol.ts";

type Point = [x: number, y: number, position: number];

/** Keeps the first, lowest, highest and last sample of each run in one bucket: drawn, they cover the same pixels as all. */
export class SeriesReducer {
  private readonly points: Point[] = [];
  private bucket = Number.NaN;
  private count = 0;
  private readonly first: Point = [0, 0, 0];
  private readonly low: Point = [0, 0, 0];
  private readonly high: Point = [0, 0, 0];
  private readonly last: Point = [0, 0, 0];
  private gap = false;
  private undrawable = false;
  private rises = false;
  private falls = false;
  private reduced = false;

  get size(): number {
    return this.points.length;
  }

  add(x: number, y: number, position: number, bucket: number): void {
    if (!Number.isFinite(x + y) && !(Number.isFinite(x) && Number.isFinite(y))) {
      this.gap = true;
      this.undrawable ||= !Number.isNaN(y);
      return;
    }
    const { first, low, high, last } = this;
    if (this.count) {
      if (x > last[0]) this.rises = true;
      else if (x < last[0]) this.falls = true;
    }
    if (bucket !== this.bucket) {
      this.flush();
      // A gap inside one bucket is narrower than a pixel.
      if (this.gap && this.points.length) this.points.push([last[0], Number.NaN, last[2]]);
      this.bucket = bucket;
      for (const point of [first, low, high]) set(point, x, y, position);
    } else if (y < low[1]) set(low, x, y, position);
    else if (y > high[1]) set(high, x, y, position);
    set(last, x, y, position);
    this.count++;
    this.gap = false;
  }

  /** The next sample starts another line, even within a bucket. */
  breakOff(): void {
    this.gap = true;
    this.bucket = Number.NaN;
  }

  finish(): Series {
    this.flush();
    const column = (i: number): Float64Array => Float64Array.from(this.points, (point) => point[i]);
    return {
      x: column(0),
      y: column(1),
      position: column(2),
      reduced: this.reduced,
      undrawable: this.undrawable,
      monotonic: !(this.rises && this.falls),
    };
  }

  private flush(): void {
    if (!this.count) return;
    const ordered =
      this.count === 1 ? [this.first] : [this.first, this.low, this.high, this.last].sort((a, b) => a[2] - b[2]);
    const kept = ordered.filter((point, i) => i === 0 || point[2] !== ordered[i - 1][2]);
    for (const point of kept) this.points.push([...point]);
    this.reduced ||= this.count > 1;
    this.count = 0;
  }
}

function set(point: Point, x: number, y: number, position: number): void {
  point[0] = x;
  point[1] = y;
  point[2] = position;
}
