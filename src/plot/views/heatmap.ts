import type { Field } from "../../model/field.ts";
import { CELL_NEEDS } from "../data/subject/needs.ts";
import { featurePicture } from "./common/feature-claims.ts";
import { composeOnPlane } from "./common/field-picture.ts";
import { claimForMesh, isColorImage, makesField, separateSamples, variedDims } from "./common/suitability.ts";
import type { Claim, Offer, ViewType } from "./common/view-type.ts";

const NOTHING_BETWEEN = "nothing lies between its samples";

function whyCells({ image, categories, display, type }: Field): string | undefined {
  if (image) return "it is an image";
  if (categories) return "its values have names";
  if (display === "spectrogram") return "the file calls it a spectrogram";
  return type.class === "bool" || type.class === "bitfield" ? NOTHING_BETWEEN : undefined;
}

/** Profiles along a track hang from it as a curtain. */
function isCurtain({ field: { geometry }, dims }: Offer): boolean {
  return dims.length === 2 && geometry.geographic && geometry.dims.length === 1 && dims.includes(geometry.dims[0]);
}

function claim(offer: Offer): Claim | undefined {
  const why = whyCells(offer.field);
  if (why) return { ground: "the kind of its values", why };
  if (featurePicture(offer) === "section")
    return { ground: "the kind of its axes", why: "its profiles make a section" };
  if (offer.complex) return { ground: "separate samples", why: "its values are complex" };
  if (separateSamples(offer) || isCurtain(offer)) return { ground: "separate samples", why: NOTHING_BETWEEN };
  return undefined;
}

export const HEATMAP: ViewType = {
  name: "heatmap",
  title: "Heatmap",
  needs: CELL_NEEDS,
  suits: (field) => variedDims(field) > 1 || (Boolean(field.topology) && makesField(field)) || isColorImage(field),
  sketches: true,
  claim: (offer) => claimForMesh(offer, true) ?? claim(offer),
  layers: "overlaid",
  compose: composeOnPlane,
};
