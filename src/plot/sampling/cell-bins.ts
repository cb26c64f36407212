// Notes where the faces that are too small to see lie among the bins, so that a new time step is one pass over its values.
import { allocateLike, type FloatArray } from "../../model/values.ts";
import { endOf, grown, type Raster } from "./cell-rasters.ts";

/** Of a bin. Places and reaches are counted in these. */
export const FRACTIONS = 256;
const FIRST_ROOM = 1024;

/** Each sample lies between four bins, whose centres are at whole texels. */
export interface Bins {
  rasters: Raster[];
  /** Those of chart c are from `starts[c]` up to `starts[c + 1]`. */
  starts: number[];
  /** The face or node that has the sample's value. Those beyond the last are blends. */
  sources: Int32Array;
  /** The bin to its lower left, and how far it is from there: x in the low byte, y in the high. */
  places: Int32Array;
  fractions: Uint16Array;
  /** 1 for a bin that a face reaches. */
  reached: Uint8Array;
  /** A face, two of its nodes, and a share of the way from one to the other. */
  blends: Float64Array;
}

/** A value for each source. Without `atNode`, a blend has its face's. */
export function withBlends(
  { blends }: Bins,
  values: FloatArray,
  atNode?: (node: number, face: number) => number,
): FloatArray {
  if (!blends.length) return values;
  const all = allocateLike(values, values.length + blends.length / 4) as FloatArray;
  all.set(values);
  for (let at = 0, source = values.length; at < blends.length; at += 4) {
    const face = blends[at] | 0;
    const from = atNode ? atNode(blends[at + 1] | 0, face) : values[face];
    all[source++] = atNode ? from + blends[at + 3] * (atNode(blends[at + 2] | 0, face) - from) : from;
  }
  return all;
}

export class BinWriter {
  private count = 0;
  private blendEnd = 0;
  private sources = new Int32Array(FIRST_ROOM);
  private places = new Int32Array(FIRST_ROOM);
  private fractions = new Uint16Array(FIRST_ROOM);
  private blends = new Float64Array(0);
  private readonly reached: Uint8Array;
  private readonly starts: number[] = [];
  /** Of the chart in hand: its start and its columns; then in fractions its left, bottom, width and height. */
  private readonly raster = new Int32Array(6);

  constructor(
    private readonly rasters: Raster[],
    private readonly sourceCount: number,
  ) {
    this.reached = new Uint8Array(endOf(rasters));
  }

  nextChart(): void {
    const { start, left, bottom, columns, rows } = this.rasters[this.starts.length];
    this.raster.set([start, columns, ...[left, bottom, columns - 1, rows - 1].map((bins) => bins * FRACTIONS)]);
    this.starts.push(this.count);
  }

  /** A new source. */
  blend(face: number, from: number, to: number, share: number): number {
    this.blends = grown(this.blends, this.blendEnd + 4);
    this.blends[this.blendEnd++] = face;
    this.blends[this.blendEnd++] = from;
    this.blends[this.blendEnd++] = to;
    this.blends[this.blendEnd++] = share;
    return this.sourceCount + this.blendEnd / 4 - 1;
  }

  /** `radius` is at most a bin. */
  add(source: number, x: number, y: number, radius: number): void {
    const { raster, reached } = this;
    const u = x - raster[2];
    const v = y - raster[3];
    if (u < 0 || v < 0 || u >= raster[4] || v >= raster[5]) return;
    if (this.count === this.sources.length) this.makeRoom();
    const columns = raster[1];
    const place = raster[0] + (v >> 8) * columns + (u >> 8);
    const across = u & 255;
    const up = v & 255;
    this.sources[this.count] = source;
    this.places[this.count] = place;
    this.fractions[this.count++] = across | (up << 8);
    const reach = radius > FRACTIONS / 2 ? radius : FRACTIONS / 2;
    const first = (reach - across) >>> 31;
    const last = (across + reach) >> 8;
    const low = place + columns * ((reach - up) >>> 31);
    const high = place + columns * ((up + reach) >> 8);
    reached[low + first] = reached[low + last] = reached[high + first] = reached[high + last] = 1;
  }

  finish(): Bins | undefined {
    const { rasters, count, reached } = this;
    if (!count) return undefined;
    const [sources, places] = [this.sources.subarray(0, count), this.places.subarray(0, count)];
    const [fractions, blends] = [this.fractions.subarray(0, count), this.blends.subarray(0, this.blendEnd)];
    return { rasters, starts: [...this.starts, count], sources, places, fractions, reached, blends };
  }

  /** For the whole mesh at once, since memory that is never written costs nothing and a copy does. */
  private makeRoom(): void {
    const room = Math.max(this.count + 1, Math.ceil(1.25 * this.sourceCount));
    this.sources = grown(this.sources, room);
    this.places = grown(this.places, room);
    this.fractions = grown(this.fractions, room);
  }
}
