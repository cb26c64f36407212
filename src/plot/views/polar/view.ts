import { type Field, hasSite } from "../../../model/field.ts";
import { joinedLegends } from "../../drawing/legend.ts";
import type { Figure } from "../../figure/figure.ts";
import type { PaintedLayer } from "../../layers/fields/layer-type.ts";
import type { FieldLayout } from "../common/field-layout.ts";
import { composeFields, curveStyling } from "../common/field-picture.ts";
import { type Scene, shownLayers } from "../common/scene.ts";
import { makesField } from "../common/suitability.ts";
import type { Claim, Offer, ViewType } from "../common/view-type.ts";
import { CurvePlot } from "./curve-plot.ts";
import { polarCurvesOf } from "./curves.ts";
import { PolarLayout } from "./polar-layout.ts";
import { POLAR_SETTINGS } from "./settings.ts";

function suits(field: Field): boolean {
  const { geometry, healpix, dims } = field;
  const liesElsewhere = geometry.geographic || healpix?.stated || dims.some(({ coordinate }) => coordinate?.time);
  return makesField(field) && (geometry.kind === "sweep" || !liesElsewhere);
}

function claim({ field, address, dims, view }: Offer): Claim | undefined {
  if (view.projection && hasSite(field)) return undefined;
  const wholeRays = field.unfolded && !field.recipe && address.index === undefined;
  if (wholeRays || (field.sweeps && dims.length === 2))
    return { ground: "the instrument", why: "it is a radar's sweep" };
  return undefined;
}

function layoutWithCurves(figure: Figure, scene: Scene, lead: PaintedLayer): FieldLayout {
  const curves = polarCurvesOf(
    lead.view,
    shownLayers(scene).flatMap((layer) => layer.curves),
  );
  const curvePlot = new CurvePlot(figure, curves, curveStyling(lead, figure.canvas.pen.theme));
  const layout = new PolarLayout(figure, lead, lead.plotted, curves);
  return {
    notes: layout.notes,
    layOut: (headings) =>
      layout
        .layOut({ ...headings, footer: joinedLegends([headings.footer, curvePlot.key()], "bottom") })
        .map((site) => ({
          ...site,
          decorate: () => curvePlot.draw(site, site.space),
          probe: (point) => curvePlot.probe(site, site.space, point),
        })),
  };
}

export const POLAR: ViewType = {
  name: "polar",
  title: "Polar",
  settings: POLAR_SETTINGS,
  needs: { form: "field", space: "polar" },
  suits,
  sketches: true,
  claim,
  layers: "overlaid",
  compose: (scene, canvas) => composeFields(scene, canvas, (figure, lead) => layoutWithCurves(figure, scene, lead)),
};
