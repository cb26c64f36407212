import { hasOverview } from "../../../src/plot/data/fields/field-data.ts";
import type { Picture } from "../../../src/plot/figure/picture.ts";
import { layerTypeOf } from "../../../src/plot/layers/list.ts";
import type { Scene } from "../../../src/plot/views/common/scene.ts";

/** The places of the layers that have a pixel with several samples: they were read in blocks, or merged to be drawn. */
export function mergedLayers({ layers }: Scene, { panels }: Picture): number[] {
  const drawn = panels
    .flatMap(({ layers, solid }) => (solid ? [...layers, solid.layer] : layers))
    .flatMap((layer) => (layer.kind === "field" ? layer.samplers : []))
    .map((sampler) => ("grid" in sampler ? sampler.grid.values : "values" in sampler && sampler.values));
  const isMerged = ({ fields, view }: Scene["layers"][number]): boolean =>
    !layerTypeOf(view).needs?.vectors &&
    fields.some((field) => hasOverview(field) && (field.overview.reduced || !drawn.includes(field.overview.values)));
  return layers.filter(isMerged).map(({ index }) => index);
}
