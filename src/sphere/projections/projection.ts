import type { GeoRawProjection } from "d3-geo";
import type { Vector } from "../vector.ts";
import { RADIANS, unitVector } from "../vector.ts";
import type { ProjectionName } from "./list.ts";
import { PROJECTIONS } from "./list.ts";

type Pair = [number, number];

/** Angles are in radians for `raw` and `cone`, else in degrees. `first` and `second` are a conic's standard parallels. */
export interface ProjectionKind {
  title: string;
  /** A `GeoRawProjection`, which the types of d3-geo take for a function that returns one. */
  raw(first: number, second: number): unknown;
  /** For an azimuthal projection, how far it shows from its centre. */
  reach?: number;
  latitudes?(first: number, second: number): Pair;
  /** The cone's constant, and the equator's distance from its apex. */
  cone?(first: number, second: number): Pair;
}

const SLACK = 1e-9;
const ROUND_TRIP_ERROR = 1e-4;
const OUTLINE_STEPS = 720;

/** Between directions, of which the centre is [1, 0, 0], and a plane on which y points north. */
export class Projection {
  readonly kind: ProjectionKind;
  /** The least cosine of the distance from the centre, and the least and greatest sine of the latitude. */
  readonly limits: Vector;
  readonly cone: Pair;
  /** The edge of the map. */
  readonly outline: Pair[];
  readonly box: { low: Pair; high: Pair };
  private readonly raw: GeoRawProjection;
  private readonly latitudes: Pair;

  constructor(
    readonly name: ProjectionName,
    parallels: Pair = [30, 60],
  ) {
    const [first, second] = parallels.map((parallel) => parallel * RADIANS);
    this.kind = PROJECTIONS[name];
    this.raw = this.kind.raw(first, second) as GeoRawProjection;
    this.cone = this.kind.cone?.(first, second) ?? [0, 0];
    this.latitudes = this.kind.latitudes?.(...parallels) ?? [-90, 90];
    const [low, high] = this.latitudes.map((latitude) => Math.sin(latitude * RADIANS));
    this.limits = [Math.cos((this.kind.reach ?? 180) * RADIANS) - SLACK, low - SLACK, high + SLACK];
    this.outline = Array.from({ length: OUTLINE_STEPS }, (_, i) => this.edgeAt(i / OUTLINE_STEPS));
    const ends = (pick: typeof Math.min): Pair =>
      [0, 1].map((axis) => pick(...this.outline.map((point) => point[axis]))) as Pair;
    this.box = { low: ends(Math.min), high: ends(Math.max) };
  }

  project([x, y, z]: Vector): Pair | undefined {
    const [near, low, high] = this.limits;
    if (!(x >= near && z >= low && z <= high)) return undefined;
    const point = this.raw(Math.atan2(y, x), Math.atan2(z, Math.sqrt(x * x + y * y)));
    return Number.isFinite(point[0] + point[1]) ? point : undefined;
  }

  unproject([x, y]: Pair): Vector | undefined {
    const [lambda, phi] = this.raw.invert?.(x, y) ?? [Number.NaN, Number.NaN];
    const direction = unitVector(lambda / RADIANS, phi / RADIANS);
    // Beyond the edge an inverse still answers, with a point that belongs elsewhere.
    const back = this.project(direction);
    return back && Math.hypot(back[0] - x, back[1] - y) < ROUND_TRIP_ERROR ? direction : undefined;
  }

  /** The edge of the map, a share of the way round. */
  edgeAt(share: number): Pair {
    const { reach } = this.kind;
    if (reach) {
      const [radius] = this.raw(reach * RADIANS, 0);
      return [radius * Math.cos(2 * Math.PI * share), radius * Math.sin(2 * Math.PI * share)];
    }
    const [south, north] = this.latitudes;
    const corners = [
      [-180, south],
      [180, south],
      [180, north],
      [-180, north],
      [-180, south],
    ];
    const side = Math.min(3, Math.floor(4 * share));
    // Steps shorten towards the corners, where the edge of an oval turns fastest.
    const along = (1 - Math.cos(Math.PI * (4 * share - side))) / 2;
    const [lambda, phi] = corners[side].map(
      (from, axis) => (from + (corners[side + 1][axis] - from) * along) * RADIANS,
    );
    return this.raw(lambda, phi);
  }
}

let last: { key: string; projection: Projection } | undefined;

/** The same one again for each frame of a drag. */
export function projectionOf(name: ProjectionName, parallels: Pair): Projection {
  const key = PROJECTIONS[name].cone ? `${name} ${parallels}` : name;
  if (last?.key !== key) last = { key, projection: new Projection(name, parallels) };
  return last.projection;
}
