import { choice, finite, interval, number, optionalChoice, toggle, type ValuesOf } from "../../document/setting.ts";

export const POLAR_SETTINGS = {
  orientation: optionalChoice(["mathematical", "compass"], "0 to the right and anticlockwise, or up and clockwise"),
  angleLabels: optionalChoice(["degrees", "pi", "compass"], "how the rim is labelled"),
  sector: interval("from,to", "show only these angles, in degrees"),
  rRange: interval("from,to", "the radii at the middle and at the rim"),
  rScale: choice(["linear", "log", "decibel"], "linear", "the scale of the radius"),
  innerRadius: number(
    finite.min(0).max(0.9, "it must be from 0 to 0.9"),
    0,
    "share",
    "leave this share of the radius empty in the middle",
  ),
  fill: toggle(false, "fill the inside of polar curves"),
  fillBetween: toggle(false, "fill the band between the first two polar curves"),
  fillRule: choice(["nonzero", "even-odd"], "nonzero", "which winding numbers are inside"),
};

declare module "../../document/view.ts" {
  interface PictureSettings extends ValuesOf<typeof POLAR_SETTINGS> {}
}
