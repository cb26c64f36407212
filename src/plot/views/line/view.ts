import { SERIES_NEEDS } from "../../data/subject/needs.ts";
import { suitsSeries } from "../../data/subject/plan.ts";
import { featurePicture } from "../common/feature-claims.ts";
import { composeLines } from "../common/line-picture.ts";
import { abscissaOf, leadOf, shownLayers } from "../common/scene.ts";
import { unitDoubts } from "../common/styled-curves.ts";
import { separateSamples, variedDims } from "../common/suitability.ts";
import type { Claim, Offer, ViewType } from "../common/view-type.ts";

function claim(offer: Offer): Claim | undefined {
  const { field, dims, sizes } = offer;
  if (dims.length === 1) return { ground: "too few dimensions", why: `it runs along ${field.dims[dims[0]].name}` };
  if (featurePicture(offer) === "profiles") return { ground: "a few series", why: "it is a few profiles" };
  if (field.display === "series") return { ground: "a few series", why: "the file calls it a series" };
  const few = (dims.length === 2 && suitsSeries(sizes)) || separateSamples(offer) === "few";
  return few ? { ground: "a few series", why: "it is a few series" } : undefined;
}

export const LINE: ViewType = {
  name: "line",
  title: "Line",
  needs: SERIES_NEEDS,
  suits: (field) => variedDims(field) > 0,
  claim,
  layers: "overlaid",
  doubts: (scene) => unitDoubts(shownLayers(scene)),
  compose: (scene, canvas) => composeLines(leadOf(scene), shownLayers(scene), abscissaOf(scene), canvas),
};
