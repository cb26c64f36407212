// Notes where the faces that are too small to see lie among the bins, so that a new time step is one pass over its values.
import { endOf, grown, type Raster } from "./cell-rasters.ts";

/** Of a bin. */
export const FRACTIONS = 256;

/** Each sample lies between four bins, whose centres are at whole texels. */
export interface Bins {
  rasters: Raster[];
  /** Those of chart c are from `starts[c]` up to `starts[c + 1]`. */
  starts: number[];
  /** The face or node that has the sample's value. */
  sources: Int32Array;
  /** The bin to its lower left, and how far it is from there: x in the low byte, y in the high. */
  places: Int32Array;
  fractions: Uint16Array;
  /** 1 for a bin that a face reaches. */
  reached: Uint8Array;
}

export class BinWriter {
  count = 0;
  private sources = new Int32Array(1024);
  private places = new Int32Array(1024);
  private fractions = new Uint16Array(1024);
  private readonly reached: Uint8Array;
  private readonly starts: number[] = [];
  private raster: Raster;

  constructor(private readonly rasters: Raster[]) {
    this.reached = new Uint8Array(endOf(rasters));
    this.raster = rasters[0];
  }

  /** Spares the copies that growing would make. Memory that is never written costs nothing. */
  reserve(count: number): void {
    this.sources = grown(this.sources, count);
    this.places = grown(this.places, count);
    this.fractions = grown(this.fractions, count);
  }

  nextChart(): void {
    this.raster = this.rasters[this.starts.length];
    this.starts.push(this.count);
  }

  /** `radius` is at most a bin. */
  add(source: number, x: number, y: number, radius: number): void {
    const { start, left, bottom, columns, rows } = this.raster;
    const across = x - left;
    const up = y - bottom;
    if (!(across >= 0 && up >= 0 && across < columns - 1 && up < rows - 1)) return;
    if (this.count === this.sources.length) this.reserve(this.count + 1);
    const u = (across * FRACTIONS) | 0;
    const v = (up * FRACTIONS) | 0;
    const place = start + (v >> 8) * columns + (u >> 8);
    this.sources[this.count] = source;
    this.places[this.count] = place;
    this.fractions[this.count++] = (u & 255) | ((v & 255) << 8);
    const reach = radius > 0.5 ? (radius * FRACTIONS) | 0 : FRACTIONS / 2;
    const first = (reach - (u & 255)) >>> 31;
    const last = ((u & 255) + reach) >> 8;
    const low = place + columns * ((reach - (v & 255)) >>> 31);
    const high = place + columns * (((v & 255) + reach) >> 8);
    const { reached } = this;
    reached[low + first] = reached[low + last] = reached[high + first] = reached[high + last] = 1;
  }

  finish(): Bins | undefined {
    const { rasters, count, reached } = this;
    if (!count) return undefined;
    const [sources, places] = [this.sources.subarray(0, count), this.places.subarray(0, count)];
    return { rasters, starts: [...this.starts, count], sources, places, fractions: this.fractions, reached };
  }
}
