// Pictures that need no file. Each has a view document of its own, as a dataset has.

import type { LayerView, View } from "../../src/plot/document/view.ts";
import { edited } from "../../src/plot/edit.ts";
import { DEFAULT_VIEW } from "../../src/plot/view.ts";
import { NO_FILE } from "../../src/reader/protocol.ts";
import type { NodeRef } from "./store.ts";

export const SKETCHES = {
  formula: {
    title: "Formula",
    about: "Contours and curves of your own formulas",
    view: { view: "contour", formulas: ["sin(a x) cos(y) + x y / 8"] },
  },
  polar: {
    title: "Polar",
    about: "Polar curves, filled and measured",
    view: { view: "polar", formulas: ["a + 2 cos(theta)", "2 cos(3 theta)"], fill: true },
  },
  sky: {
    title: "Sky",
    about: "Stars, planets and the four frames, for any place and time",
    view: { view: "sky", theme: "dark" },
  },
} satisfies Record<string, { title: string; about: string; view: Partial<LayerView> }>;

export type SketchName = keyof typeof SKETCHES;
export const SKETCH_NAMES = Object.keys(SKETCHES) as SketchName[];

export function firstView({ file, path }: NodeRef): View {
  return edited(DEFAULT_VIEW, file === NO_FILE ? SKETCHES[path as SketchName].view : { file, data: [{ path }] });
}
