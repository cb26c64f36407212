import { makesField } from "./common/suitability.ts";
import type { ViewType } from "./common/view-type.ts";
import { claimByPlace, ON_SPHERE } from "./sphere/sphere-view.ts";

export const MAP: ViewType = {
  ...ON_SPHERE,
  name: "map",
  title: "Map",
  needs: { form: "field", space: "sphere", surface: "earth" },
  suits: (field) => makesField(field) && field.geometry.surface === "earth",
  claim: (offer) =>
    offer.field.geometry.surface === "sky" ? undefined : claimByPlace(offer, "it has longitudes and latitudes"),
};
