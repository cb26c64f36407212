import type { Interval } from "../../model/transform.ts";
import { RADIANS, wrapDegrees } from "../../sphere/vector.ts";
import type { Point } from "../drawing/marks.ts";
import type { Scale } from "../scales/scale.ts";
import type { Mapping, Placing } from "./space.ts";
import { pointBetween } from "./space.ts";

export interface PolarShape {
  /** From the data's radius to the distance from the middle, which is 1 at the rim. */
  radial: Scale;
  compass: boolean;
  /** The angles on show, rising. */
  sector: Interval;
}

/** An angle in degrees and a radius. The twin of shaders/spaces/polar.glsl. */
export class PolarSpace implements Mapping, Placing {
  readonly kind = "polar";

  constructor(
    readonly shape: PolarShape,
    readonly origin: Point,
    readonly scale: Point,
  ) {}

  /** At a distance from the middle, where the rim is at 1. */
  around(angle: number, distance: number): Point {
    const [cos, sin] = [Math.cos(angle * RADIANS), Math.sin(angle * RADIANS)];
    const [x, y] = this.shape.compass ? [sin, cos] : [cos, sin];
    return [this.origin[0] + distance * x * this.scale[0], this.origin[1] + distance * y * this.scale[1]];
  }

  /** A negative radius lies across the origin, unless the axis has negative radii. One too small stays in the middle. */
  toPage([angle, radius]: Point): Point | undefined {
    if (!Number.isFinite(angle + radius)) return undefined;
    const { radial } = this.shape;
    const across = radius < 0 && Math.min(...radial.domain) >= 0;
    const distance = radial.toPixel(across ? -radius : radius);
    return this.around(across ? angle + 180 : angle, distance > radial.pixels[0] ? distance : radial.pixels[0]);
  }

  /** The angle, and the distance from the middle, of any point of the page. */
  bearingOf(point: Point): Point {
    const [x, y] = point.map((at, axis) => (at - this.origin[axis]) / this.scale[axis]);
    return [
      wrapDegrees((this.shape.compass ? Math.atan2(x, y) : Math.atan2(y, x)) / RADIANS, this.shape.sector[0]),
      Math.hypot(x, y),
    ];
  }

  fromPage(point: Point): Point | undefined {
    const { radial, sector } = this.shape;
    const [angle, distance] = this.bearingOf(point);
    return angle <= sector[1] && distance >= radial.pixels[0] && distance <= 1
      ? [angle, radial.toValue(distance)]
      : undefined;
  }

  between(from: Point, to: Point, share: number): Point {
    return pointBetween(from, [from[0] + wrapDegrees(to[0] - from[0], -180), to[1]], share);
  }
}
