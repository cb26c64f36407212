import { DataError } from "../model/errors.ts";
import type { View } from "./document/settings.ts";
import type { Canvas } from "./figure/figure.ts";
import type { Picture } from "./figure/picture.ts";
import type { Scene } from "./load.ts";
import { composeFieldPlot } from "./views/common/field-plot.ts";
import { composeLinePlot } from "./views/common/line-plot.ts";
import { stripHeight, withStrip } from "./views/common/picked-strip.ts";
import { composeSurfacePlot } from "./views/surface/surface-plot.ts";

/** Lays a scene out as a view says. It reads nothing, so it can run for every frame of a drag. */
export function compose(view: View, scene: Scene, canvas: Canvas): Picture {
  if (scene.kind === "table")
    throw new DataError(`${scene.subjects[0].field.path} shows as a table, not a picture; print it with isopleth read`);
  if (scene.kind === "line") return composeLinePlot(view, scene, canvas);
  const composeMain = scene.kind === "surface" ? composeSurfacePlot : composeFieldPlot;
  if (!scene.picked?.length || !view.pick.length || canvas.bare) return composeMain(view, scene, canvas);
  return withStrip(
    composeMain(view, scene, { ...canvas, height: canvas.height - stripHeight(canvas) }),
    scene.picked,
    canvas,
  );
}
