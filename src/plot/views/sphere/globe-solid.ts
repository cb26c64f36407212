import type { Interval } from "../../../model/transform.ts";
import { Projection } from "../../../sphere/projections/projection.ts";
import { centringOn, RADIANS } from "../../../sphere/vector.ts";
import type { Rect, Size } from "../../drawing/marks.ts";
import type { FieldLayer, Solid } from "../../figure/picture.ts";
import { sightOf } from "../../spaces/sight.ts";
import { SphereSpace } from "../../spaces/sphere-space.ts";

const WHOLE: Size = { width: 2048, height: 1024 };
const PART: Size = { width: 1400, height: 1400 };

/** What is in sight, grown to round bounds, so that a small turn keeps the same texture. */
function windowOver([low, high]: Interval, limit: number): Interval {
  const step = 2 ** Math.ceil(Math.log2((high - low) / 6));
  return [Math.max(-limit, Math.floor(low / step) * step), Math.min(limit, Math.ceil(high / step) * step)];
}

/** A layer of an orthographic map, as a lit sphere of the same size. */
export function globeSolid(layer: FieldLayer, space: SphereSpace, frame: Rect, pixelRatio: number): Solid {
  const sight = sightOf(space, frame);
  const round = sight.longitudes[1] - sight.longitudes[0] >= 360;
  const longitudes: Interval = round ? [-180, 180] : windowOver(sight.longitudes, 360);
  const latitudes = windowOver(sight.latitudes, 90);
  const [width, height] = [longitudes[1] - longitudes[0], latitudes[1] - latitudes[0]];
  const source = { x: -width / 2, y: -latitudes[1], width, height };
  const unrolled = new SphereSpace(
    new Projection("equirectangular"),
    centringOn(longitudes[0] + width / 2, 0),
    [0, 0],
    [1 / RADIANS, -1 / RADIANS],
  );
  const [towards, right, up] = space.rotation;
  const size = round ? WHOLE : PART;
  const texelsPerDegree = Math.sqrt((size.width * size.height) / (width * height));
  const texelsPerPixel = texelsPerDegree / (Math.abs(space.scale[0]) * RADIANS * pixelRatio);
  // In steps, so that a small zoom keeps the same texture.
  const coarseness = Math.max(1, Math.SQRT2 ** Math.floor(2 * Math.log2(texelsPerPixel)));
  const samplers = layer.samplers.map((sampler) => (sampler.kind === "cells" ? { ...sampler, coarseness } : sampler));
  return {
    layer: { ...layer, samplers, space: unrolled },
    source,
    size,
    rotation: [right, up, towards],
    placing: space,
    body: { shape: "sphere", longitudes, latitudes },
  };
}
