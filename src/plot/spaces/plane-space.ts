import { along } from "../../model/transform.ts";
import type { Point, Rect } from "../drawing/marks.ts";
import { type AxisWindow, Scale } from "../scales/scale.ts";
import type { Mapping } from "./space.ts";

export class PlaneSpace implements Mapping {
  readonly kind = "plane";

  constructor(
    readonly x: Scale,
    readonly y: Scale,
  ) {}

  static over(frame: Rect, x: AxisWindow, y: AxisWindow): PlaneSpace {
    return new PlaneSpace(
      new Scale(x.transform, x.domain, [frame.x, frame.x + frame.width]),
      new Scale(y.transform, y.domain, [frame.y + frame.height, frame.y]),
    );
  }

  toPage([x, y]: Point): Point | undefined {
    const point: Point = [this.x.toPixel(x), this.y.toPixel(y)];
    return Number.isFinite(point[0] + point[1]) ? point : undefined;
  }

  fromPage([x, y]: Point): Point {
    return [this.x.toValue(x), this.y.toValue(y)];
  }

  between(from: Point, to: Point, share: number): Point {
    return [along(this.x.transform, [from[0], to[0]], share), along(this.y.transform, [from[1], to[1]], share)];
  }
}
