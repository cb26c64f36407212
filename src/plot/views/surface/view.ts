import { withPickedSeries } from "../common/picked-strip.ts";
import { leadOf } from "../common/scene.ts";
import { hasOnlyEdges, makesField, variedDims } from "../common/suitability.ts";
import type { ViewType } from "../common/view-type.ts";
import { SURFACE_SETTINGS } from "./settings.ts";
import { composeSurfacePlot } from "./surface-plot.ts";

export const SURFACE: ViewType = {
  name: "surface",
  title: "Surface",
  settings: SURFACE_SETTINGS,
  needs: { form: "field", space: "plane", heights: true, bothParts: true, scatter: "contours", vectors: false },
  suits: (field) => (field.topology ? makesField(field) && !hasOnlyEdges(field) : variedDims(field) > 1),
  sketches: true,
  solid: true,
  compose: (scene, canvas) => withPickedSeries(scene, canvas, (room) => composeSurfacePlot(leadOf(scene), room)),
};
