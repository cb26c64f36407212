import type { Interval, Transform } from "../../model/transform.ts";

/** Narrower than this share of its ends, a range's pixels would no longer be distinct doubles. */
const MIN_RELATIVE_WIDTH = 1e-13;

export interface AxisWindow {
  transform: Transform;
  /** Left to right, or bottom to top. */
  domain: Interval;
}

/** Maps data to pixels along one straight axis. */
export class Scale {
  private readonly from: number;
  private readonly width: number;

  constructor(
    readonly transform: Transform,
    readonly domain: Interval,
    readonly pixels: Interval,
  ) {
    this.from = transform.forward(domain[0]);
    this.width = transform.forward(domain[1]) - this.from;
  }

  get length(): number {
    return Math.abs(this.pixels[1] - this.pixels[0]);
  }

  toPixel(value: number): number {
    return (
      this.pixels[0] + ((this.transform.forward(value) - this.from) / this.width) * (this.pixels[1] - this.pixels[0])
    );
  }

  toValue(pixel: number): number {
    return this.transform.inverse(
      this.from + ((pixel - this.pixels[0]) / (this.pixels[1] - this.pixels[0])) * this.width,
    );
  }

  /** The same mapping, over other pixels. */
  cutTo(pixels: Interval): Scale {
    const same = pixels[0] === this.pixels[0] && pixels[1] === this.pixels[1];
    return same ? this : new Scale(this.transform, [this.toValue(pixels[0]), this.toValue(pixels[1])], pixels);
  }

  /** The domain after the picture is magnified by `factor` about `centre`, then moved by `shift` pixels. */
  moved(centre: number, factor: number, shift: number): Interval | undefined {
    const [from, to] = this.pixels.map((pixel) => this.toValue(centre + (pixel - shift - centre) / factor));
    const usable = Math.abs(to - from) > MIN_RELATIVE_WIDTH * Math.max(Math.abs(from), Math.abs(to));
    return usable && Number.isFinite(this.transform.forward(to) - this.transform.forward(from))
      ? [from, to]
      : undefined;
  }
}
