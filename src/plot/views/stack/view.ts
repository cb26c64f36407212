import { CELL_NEEDS, type Needs, SERIES_NEEDS } from "../../data/subject/needs.ts";
import { shownLayers } from "../common/scene.ts";
import { unitDoubts } from "../common/styled-curves.ts";
import { variedDims } from "../common/suitability.ts";
import type { Offer, ViewType } from "../common/view-type.ts";
import { LINE } from "../line/view.ts";
import { inPanels } from "./rows.ts";
import { composeStack } from "./stack-picture.ts";

const SERIES_ALONG_TIME: Needs = { ...SERIES_NEEDS, alongTime: true };

/** Lines where the dataset is a few series, and else a spectrogram. */
function needsFor(offer: Offer): Needs {
  const series = offer.dims.length < 2 || (offer.field.display !== "spectrogram" && LINE.claim?.(offer));
  return series ? SERIES_ALONG_TIME : { ...CELL_NEEDS, alongTime: true };
}

/** Panels one below another, over one time axis. */
export const STACK: ViewType = {
  name: "stack",
  title: "Stack",
  needs: SERIES_ALONG_TIME,
  needsFor,
  suits: (field, layers) => layers > 1 && variedDims(field) > 0,
  layers: "stacked",
  doubts: (scene) => inPanels(shownLayers(scene)).flatMap(unitDoubts),
  compose: composeStack,
};
