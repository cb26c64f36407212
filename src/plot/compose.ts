import { DataError } from "../model/errors.ts";
import type { View } from "./document/view.ts";
import type { Canvas } from "./drawing/marks.ts";
import { settingsOf } from "./edit.ts";
import type { Picture } from "./figure/picture.ts";
import { type Lineup, leadOf, type Scene } from "./views/common/scene.ts";
import { viewTypeOf } from "./views/list.ts";

/** A scene with the style and the ranges of a view that shows the same data. */
export const restyled = (view: View, scene: Scene): Scene => ({
  ...scene,
  layers: scene.layers.map((layer) => ({ ...layer, view: settingsOf(view, layer.index) })),
});

export const isPicture = (lineup: Lineup): boolean => viewTypeOf(lineup).compose !== undefined;

/** Lays a scene out as a view says. It reads nothing, so it can run for every frame of a drag. */
export function compose(view: View, scene: Scene, canvas: Canvas): Picture {
  const picture = viewTypeOf(scene).compose?.(restyled(view, scene), canvas);
  if (picture) return picture;
  const { path } = leadOf(scene).subjects[0].field;
  throw new DataError(`${path} shows as a table, not a picture; print it with isopleth read`);
}
