import { DataError } from "../model/errors.ts";
import type { Scene } from "./load/scene.ts";
import type { Picture } from "./picture.ts";
import { composeFieldPlot } from "./plots/field-plot.ts";
import type { Canvas } from "./plots/figure.ts";
import { composeLinePlot } from "./plots/line-plot.ts";
import type { View } from "./view/settings.ts";

/** Lays a scene out as a view says. It reads nothing, so it can run for every frame of a drag. */
export function compose(view: View, scene: Scene, canvas: Canvas): Picture {
  if (scene.kind === "table")
    throw new DataError(`${scene.subjects[0].field.path} shows as a table, not a picture; print it with isopleth read`);
  return scene.kind === "line" ? composeLinePlot(view, scene, canvas) : composeFieldPlot(view, scene, canvas);
}
