// JAXA's swaths of AMSR-E and AMSR2.

import { attribute, numberAttribute, textAttribute, textOf } from "../../model/attributes.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { reason, warning } from "../../model/note.ts";
import { ROOT } from "../../model/path.ts";
import type { Source } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { isGeographic } from "../core/positions.ts";
import { tiedPositions } from "../swath/tied-positions.ts";
import { soleNumber } from "../variable/packing.ts";
import { groupText } from "../variable/remembered.ts";
import { type Restated, withAttributes, withPacking } from "../variable/restated.ts";
import { isPosition } from "../variable/roles.ts";

const POSITION = /^(Longitude|Latitude) of Observation Point/;
/** Each count gives a reason why there is no value. */
const FILLS: [RegExp, number[]][] = [
  [/^Brightness Temperature/, [65_534, 65_535]],
  [/^Geophysical Data/, Array.from({ length: 8 }, (_, i) => i - 32_768)],
];

export const isAmsr = (source: Source): boolean =>
  Boolean(groupText(source, ROOT, "SensorShortName")?.startsWith("AMSR"));

export function amsrScaling(dataset: Restated, source: Source): Restated | undefined {
  const scale = attribute(dataset, "SCALE FACTOR") && soleNumber(attribute(dataset, "SCALE FACTOR"), 1);
  if (!scale || !isAmsr(source)) return undefined;
  const [, fills] = FILLS.find(([name]) => name.test(dataset.name)) ?? [];
  const marked = withAttributes(
    dataset,
    fills ? [numberAttribute("missing_value", ...fills)] : [],
    reason(`missing: AMSR's fill values in ${dataset.path}`),
  );
  return withPacking(marked, scale, 0, "SCALE FACTOR");
}

function withRole(dataset: Restated, source: Source): Restated {
  const role = POSITION.exec(dataset.name)?.[1].toLowerCase();
  if (!role || textOf(dataset, "standard_name") || !isAmsr(source)) return dataset;
  const note = reason(`${role}: ${dataset.path}, by the convention of AMSR`);
  return withAttributes(dataset, [textAttribute("standard_name", role), textAttribute("units", "degrees")], note);
}

/** The two horns of 89 GHz have their own positions. The lower frequencies are sampled half as often. */
async function positions(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const pairFor = (suffix: string) =>
    ["Longitude", "Latitude"].flatMap((name) => neighbours.find(`${name} of Observation Point${suffix}`) ?? []);
  const horn = /89(\.0GHz-)?B/.test(neighbours.dataset.name) ? "B" : "A";
  const pair = [` for 89${horn}`, ""].map(pairFor).find(({ length }) => length === 2);
  const [scans, points = 0] = pair?.[0].shape ?? [];
  const along = field.shape.findIndex((size, dim) => size === scans && [1, 2].includes(points / field.shape[dim + 1]));
  if (!pair || along < 0) return [];
  const dims = [along, along + 1];
  const found = await flatMapInTurn(pair, async (one) => (await neighbours.exactly(one, dims)) ?? []);
  if (found.length === 2)
    return found.flatMap((auxiliary) => [
      { auxiliary },
      linkNote("coordinate", auxiliary.path, "the convention of AMSR"),
    ]);
  const tied = dims.map((dim, axis) => ({ dim, first: 0, step: axis ? 0.5 : 1 }));
  const placed = await tiedPositions(field, neighbours, pair, tied, "the convention of AMSR");
  const isResampled = /\(res\d/.test(neighbours.dataset.name);
  const doubt = warning("every second position of 89A is used, without this frequency's co-registration");
  return isResampled ? placed : [...placed, doubt];
}

export const amsr: Convention = {
  restate: withRole,
  describe(field, neighbours) {
    if (field.shape.length < 2 || isPosition(field) || isGeographic(field) || !isAmsr(neighbours.source)) return [];
    return placeOrWarn(() => positions(field, neighbours));
  },
};
