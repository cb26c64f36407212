// What the map, the sky and the globe have in common.

import type { LayerView } from "../../document/view.ts";
import { featurePicture } from "../common/feature-claims.ts";
import { composeFields } from "../common/field-picture.ts";
import { spreadsOverMesh, stationDim } from "../common/suitability.ts";
import type { Claim, Offer, ViewType } from "../common/view-type.ts";
import { frameDoubts } from "./globe.ts";
import { withScenery } from "./scenery.ts";
import { SPHERE_SETTINGS } from "./settings.ts";
import { SphereLayout } from "./sphere-layout.ts";

/** Whether the view asks for something that only a plane has. */
function wantsPlane({ xRange, yRange, xDim, yDim, layout, coords, xScale, yScale }: LayerView): boolean {
  return Boolean(xRange || yRange || xDim || yDim || layout || coords.length || xScale || yScale);
}

/** Whether the open dimensions spread the samples over the sphere. */
function spreadsOverSphere(offer: Offer): boolean {
  const { field, dims } = offer;
  const { healpix, geometry, topology } = field;
  if (topology) return topology.geographic && spreadsOverMesh(offer);
  if (field.features) return featurePicture(offer) === "map";
  if (healpix?.stated) return dims.includes(healpix.dim);
  const spread = geometry.positions?.map((position) => position.dims.filter((dim) => dims.includes(dim))) ?? [];
  if (!geometry.geographic || spread.some(({ length }) => !length)) return false;
  return new Set(spread.flat()).size > 1 || geometry.surface === "sky" || spread[0][0] === stationDim(field);
}

export const ASKED_FOR_SPHERE = "a projection or a frame was asked for";

/** `positioned` says why, of a field that has positions. */
export function claimByPlace(offer: Offer, positioned: string): Claim | undefined {
  if (offer.view.projection) return { ground: "its place", why: ASKED_FOR_SPHERE };
  if (wantsPlane(offer.view) || !spreadsOverSphere(offer)) return undefined;
  return { ground: "its place", why: offer.field.geometry.kind === "healpix" ? "it is a HEALPix map" : positioned };
}

export const ON_SPHERE = {
  settings: SPHERE_SETTINGS,
  layers: "overlaid",
  surround: withScenery,
  doubts: frameDoubts,
  compose: (scene, canvas) =>
    composeFields(scene, canvas, (figure, lead) => new SphereLayout(figure, scene, lead.plotted)),
} satisfies Partial<ViewType>;
