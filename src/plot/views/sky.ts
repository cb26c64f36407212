import { makesField, variedDims } from "./common/suitability.ts";
import type { Claim, Offer, ViewType } from "./common/view-type.ts";
import { ASKED_FOR_SPHERE, claimByPlace, ON_SPHERE } from "./sphere/sphere-view.ts";

const ON_THE_SKY = "it has positions on the sky";

function claim(offer: Offer): Claim | undefined {
  const { view, field, dims } = offer;
  if (view.frame || view.dataFrame) return { ground: "a frame was asked for", why: ASKED_FOR_SPHERE };
  const placed = field.geometry.surface === "sky" ? claimByPlace(offer, ON_THE_SKY) : undefined;
  // The stated NSIDE is wrong, which this view reports. A line through an unplaced grid is a line all the same.
  const brokenMap = field.unplaced && dims.length === 1 && variedDims(field) === 1;
  return placed ?? (brokenMap ? { ground: "its place", why: ON_THE_SKY } : undefined);
}

export const SKY: ViewType = {
  ...ON_SPHERE,
  name: "sky",
  title: "Sky",
  needs: { form: "field", space: "sphere", surface: "sky", catalogues: true },
  suits: (field) => makesField(field) && field.geometry.surface === "sky",
  sketches: true,
  claim,
};
