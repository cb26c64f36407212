import { makesField } from "./common/suitability.ts";
import type { ViewType } from "./common/view-type.ts";
import { ON_SPHERE } from "./sphere/sphere-view.ts";

/** The Earth or the sky, whichever the data lies on. */
export const GLOBE: ViewType = {
  ...ON_SPHERE,
  name: "globe",
  title: "Globe",
  needs: { form: "field", space: "sphere" },
  suits: (field) => makesField(field) && field.geometry.surface !== "plane",
  sketches: true,
  solid: true,
};
