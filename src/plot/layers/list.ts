import type { Layer } from "../document/view.ts";
import { ARROWS, STREAMLINES } from "./arrows.ts";
import { COLORS, DOTS } from "./colors.ts";
import type { LayerType } from "./fields/layer-type.ts";
import { ISOLINES } from "./isolines.ts";

/** In the order of the panel's choices. The first is the usual one. */
export const LAYER_TYPES: LayerType[] = [COLORS, ISOLINES, DOTS, ARROWS, STREAMLINES];

export const layerTypeOf = ({ draw }: Pick<Layer, "draw">): LayerType =>
  LAYER_TYPES.find(({ name }) => name === draw) ?? LAYER_TYPES[0];
