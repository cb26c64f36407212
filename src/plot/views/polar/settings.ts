import { z } from "zod";
import { formulaIn } from "../../../formula/parameters.ts";
import type { Setting } from "../../document/setting.ts";
import {
  choice,
  distinct,
  finite,
  number,
  optional,
  optionalChoice,
  pair,
  parseNumber,
  toggle,
} from "../../document/setting.ts";

const interval = (argument: string, help: string): Setting<[number, number] | null> =>
  optional(distinct(pair(finite, [0, 1], argument, help, parseConstant)));

/** A number, or a formula without letters, such as 6pi. */
function parseConstant(text: string): number {
  if (!Number.isNaN(parseNumber(text))) return parseNumber(text);
  const { tree, sliders } = formulaIn(text, [], []);
  return tree.kind === "number" && !sliders.length ? tree.value : Number.NaN;
}

export const POLAR_DATA_SETTINGS = {
  sweep: number(z.int("it must be a whole number").nonnegative(), 0, "index", "which of a radar's sweeps, from 0"),
  angleUnit: optionalChoice(["degrees", "radians"], "of a dataset of angles, where the file does not say"),
  thetaRange: interval("from,to", "of a polar formula, or of radii without angles; in radians (default: 0,2pi)"),
};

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
