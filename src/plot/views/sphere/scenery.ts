import type { LoadContext } from "../../data/cache/context.ts";
import { fieldFormulas } from "../../document/formulas.ts";
import { plottedIn } from "../../layers/fields/plotted.ts";
import { pixelsPerDegree } from "../../spaces/sight.ts";
import { leadOf, type Scene } from "../common/scene.ts";
import { backdropOf, globeOf, showsSky } from "./globe.ts";
import { poseOf, spaceOf } from "./pose.ts";

/** Each set of outlines serves up to so many pixels a degree. */
const OUTLINE_SCALES = [
  ["110m", 4.5],
  ["50m", 30],
  ["10m", Number.POSITIVE_INFINITY],
] as const;

/** Adds the parts of the atlas that the view shows, as finely as its zoom calls for. */
export async function withScenery({ view, canvas, cached }: LoadContext, scene: Scene): Promise<Scene> {
  const lead = leadOf(scene);
  if (showsSky(scene)) {
    const backdrop = canvas.bare ? [] : backdropOf(view, lead.fields.length + fieldFormulas(view).length > 0);
    const [sky, figures] = await Promise.all([
      backdrop.length || view.find ? cached("skyAtlas", {}) : undefined,
      backdrop.includes("figures") ? cached("atlasLines", { name: "figures" }) : undefined,
    ]);
    return { ...scene, scenery: { sky, figures } };
  }
  if (canvas.bare) return scene;
  const page = { x: 0, y: 0, width: 0.8 * canvas.width, height: 0.8 * canvas.height };
  const fineness = pixelsPerDegree(spaceOf(poseOf(view, globeOf(view, scene, plottedIn(lead))), page), page);
  const [scale] = OUTLINE_SCALES.find(([, limit]) => fineness <= limit) ?? OUTLINE_SCALES[0];
  const [coasts, borders] = await Promise.all([
    view.coastlines ? cached("atlasLines", { name: `coasts-${scale}` }) : undefined,
    view.borders ? cached("atlasLines", { name: `borders-${scale}` }) : undefined,
  ]);
  return { ...scene, scenery: { coasts, borders } };
}
