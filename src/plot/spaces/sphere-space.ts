import type { Projection } from "../../sphere/projections/projection.ts";
import type { Rotation, Vector } from "../../sphere/vector.ts";
import { anglesOf, inTurn, plus, rotate, scaled, unitVector, wrapDegrees } from "../../sphere/vector.ts";
import type { Point } from "../drawing/marks.ts";
import type { Mapping, Placing } from "./space.ts";
/** Longitude and latitude in degrees, through a rotation and a projection. */
export class SphereSpace implements Mapping, Placing {
  readonly kind = "sphere";

  constructor(
    readonly projection: Projection,
    /** Brings the middle of the projection to [1, 0, 0]. */
    readonly rotation: Rotation,
    readonly origin: Point,
    readonly scale: Point,
  ) {}

  /** The same picture, for coordinates that `toOwn` turns into this space's. */
  from(toOwn: Rotation): SphereSpace {
    return new SphereSpace(this.projection, inTurn(toOwn, this.rotation), this.origin, this.scale);
  }

  place([x, y]: Point): Point {
    return [this.origin[0] + x * this.scale[0], this.origin[1] + y * this.scale[1]];
  }

  pageOf(direction: Vector): Point | undefined {
    const point = this.projection.project(rotate(this.rotation, direction));
    return point && this.place(point);
  }

  directionAt([x, y]: Point): Vector | undefined {
    const centred = this.projection.unproject([
      (x - this.origin[0]) / this.scale[0],
      (y - this.origin[1]) / this.scale[1],
    ]);
    const [a, b, c] = this.rotation;
    return centred && plus(plus(scaled(a, centred[0]), b, centred[1]), c, centred[2]);
  }

  toPage([longitude, latitude]: Point): Point | undefined {
    return this.pageOf(unitVector(longitude, latitude));
  }

  fromPage(point: Point): Point | undefined {
    const direction = this.directionAt(point);
    return direction && anglesOf(direction);
  }

  /** Two points of one latitude are joined along their parallel, as a grid's rows are; others along a great circle. */
  between(from: Point, to: Point, share: number): Point {
    if (from[1] === to[1]) return [from[0] + share * wrapDegrees(to[0] - from[0], -180), from[1]];
    return anglesOf(plus(scaled(unitVector(...from), 1 - share), unitVector(...to), share));
  }
}
