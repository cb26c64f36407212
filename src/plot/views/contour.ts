import { composeOnPlane } from "./common/field-picture.ts";
import { claimForMesh, hasOnlyEdges, isColorImage, makesField, stationDim } from "./common/suitability.ts";
import type { Claim, Offer, ViewType } from "./common/view-type.ts";

function claim(offer: Offer): Claim | undefined {
  const { view, field, dims, complex } = offer;
  const placedByHand = dims.length === 1 && view.coords.filter(Boolean).length === 2;
  if (view.layout === "points" || placedByHand || dims.includes(stationDim(field) ?? -1))
    return { ground: "scattered points", why: "its points have positions" };
  const why = "it varies over two dimensions";
  if (view.levels.by !== "auto" && !isColorImage(field)) return { ground: "levels were asked for", why };
  const roles = dims.map((dim) => field.dims[dim].coordinate?.role);
  const onMapAxes = roles.includes("longitude") && roles.includes("latitude") && !complex;
  return { ground: onMapAxes ? "the kind of its axes" : "any field", why };
}

export const CONTOUR: ViewType = {
  name: "contour",
  title: "Contour",
  needs: { form: "field", space: "plane", samples: "smooth" },
  suits: (field) => makesField(field) && !hasOnlyEdges(field),
  sketches: true,
  claim: (offer) => claimForMesh(offer, false) ?? claim(offer),
  layers: "overlaid",
  compose: composeOnPlane,
};
