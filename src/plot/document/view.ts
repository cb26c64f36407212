// The view document: everything that decides a picture.

import type { Address } from "../../model/address.ts";
import { initialValues, type ValuesOf } from "./setting.ts";
import { LAYER_SETTINGS, PICTURE_SETTINGS } from "./settings.ts";

/** A view with settings of its own adds them to this, from its folder. */
export interface PictureSettings extends ValuesOf<typeof PICTURE_SETTINGS> {
  /** The name of a view; null for the one that suits the lead. */
  view: string | null;
}

export interface LayerSettings extends ValuesOf<typeof LAYER_SETTINGS> {
  /** The name of a type of layer. */
  draw: string;
}

export interface Layer extends LayerSettings {
  /** In the window, the number of an open file; in a saved view or a command, a place in its list of files. */
  file: number;
  /** A line or a panel for each. Only the lead may have several, and a layer of formulas has none. */
  data: Address[];
}

export interface View extends PictureSettings {
  version: 2;
  /** Later ones are drawn over earlier ones, or in a stack below them. */
  layers: Layer[];
  /** The place of the layer that gives the picture its axes and sliders. The others follow it. */
  lead: number;
}

/** A view as one of its layers sees it: the picture's settings with the layer's. */
export type LayerView = PictureSettings & Layer;

/** The same datasets, with every shared setting at its first value. */
export const unstyled = (view: LayerView): LayerView => ({
  ...view,
  ...initialValues(PICTURE_SETTINGS),
  ...initialValues(LAYER_SETTINGS),
});
