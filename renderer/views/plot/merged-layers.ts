import { hasOverview } from "../../../src/plot/data/fields/field-data.ts";
import type { Picture } from "../../../src/plot/figure/picture.ts";
import { layerTypeOf } from "../../../src/plot/layers/list.ts";
import { cellViewOf } from "../../../src/plot/sampling/cell-view.ts";
import type { Scene } from "../../../src/plot/views/common/scene.ts";

/** The meshes that have cells smaller than a pixel. */
function mergedMeshes({ panels }: Picture, pixelRatio: number): object[] {
  const drawings = panels.flatMap(({ frame, layers, solid }) => [
    ...layers.flatMap((layer) => (layer.kind === "field" ? [{ layer, frame, pixelRatio }] : [])),
    ...(solid ? [{ layer: solid.layer, frame: solid.source, pixelRatio: solid.size.width / solid.source.width }] : []),
  ]);
  return drawings.flatMap(({ layer: { samplers, space }, ...viewing }) =>
    samplers.flatMap((sampler) =>
      sampler.kind === "cells" && cellViewOf(sampler.mesh, sampler.interpolation, { ...viewing, space })?.bins
        ? [sampler.mesh]
        : [],
    ),
  );
}

/** The places of the layers that have a pixel with several samples: they were read in blocks, or merged to be drawn. */
export function mergedLayers({ layers }: Scene, picture: Picture, pixelRatio: number): number[] {
  const meshes = mergedMeshes(picture, pixelRatio);
  const drawn = picture.panels
    .flatMap(({ layers, solid }) => (solid ? [...layers, solid.layer] : layers))
    .flatMap((layer) => (layer.kind === "field" ? layer.samplers : []))
    .map((sampler) => ("grid" in sampler ? sampler.grid.values : "values" in sampler && sampler.values));
  const isMerged = ({ fields, view }: Scene["layers"][number]): boolean =>
    !layerTypeOf(view).needs?.vectors &&
    fields.some((field) =>
      field.kind === "cells"
        ? meshes.includes(field.cells)
        : hasOverview(field) && (field.overview.reduced || !drawn.includes(field.overview.values)),
    );
  return layers.filter(isMerged).map(({ index }) => index);
}
