import { DataError } from "../../model/errors.ts";
import { spanCoordinate } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { warning } from "../../model/note.ts";
import type { Convention } from "./convention.ts";
import { type Draft, type Finding, type Findings, withFindings } from "./findings.ts";
import type { Locator } from "./locator.ts";
import type { Neighbours } from "./neighbours.ts";
import { isGeographic, positionsOf } from "./positions.ts";

/** What a rule that stands in place of positions makes of a field. With no locator and no fault, the next rule is tried. */
export interface Placement {
  locator?: Locator;
  /** Why the rule that the file states cannot be used. */
  fault?: string;
  /** These hold whatever the outcome. */
  findings?: Finding[];
}

/** It may throw its fault. */
export type PlacingRule = (field: Draft, neighbours: Neighbours) => Placement | Promise<Placement>;

const unplaced = (fault: string): Finding[] => [{ facts: { unplaced: fault } }, warning(fault)];

export async function catchingFault(place: () => Placement | Promise<Placement>): Promise<Placement> {
  try {
    return await place();
  } catch (error) {
    if (error instanceof DataError) return { fault: error.message };
    throw error;
  }
}

/** The findings of `place`. Where that finds the file at fault, the field is left without a place, and says why. */
export async function placeOrWarn(place: () => Findings): Promise<Finding[]> {
  const { findings = [], fault } = await catchingFault(async () => ({ findings: await place() }));
  return fault === undefined ? findings : unplaced(fault);
}

/** It is a grid with no longitude and latitude stored for each cell, or those are to be left aside. */
export function needsPositions(field: Draft, { source }: Neighbours): boolean {
  const stored = isGeographic(field) && positionsOf(field)?.[0].dims.length === 2;
  return field.shape.length >= 2 && (!stored || ignores(source, "positions"));
}

/** A dimension's own longitudes would come before the computed ones. */
const withoutAxisPositions = ({ dims }: Draft): Finding[] =>
  dims.flatMap(({ coordinate }, dim) =>
    coordinate?.role === "longitude" || coordinate?.role === "latitude"
      ? [{ dim, coordinate: { ...coordinate, role: undefined } }]
      : [],
  );

export function located(field: Draft, locator: Locator): Finding[] {
  const { frame, notes = [] } = locator;
  const dims = [...new Set(locator.dims.toReversed())];
  const shape = dims.map((dim) => field.shape[dim]);
  const positions = (["longitude", "latitude"] as const).map((role): Finding => {
    const recipe = { by: "located", latitude: role === "latitude" } as const;
    const auxiliary = { ...spanCoordinate(role, 0, 1, [], "degrees"), path: field.path, role, dims, shape, recipe };
    return { auxiliary, first: true };
  });
  return [
    { facts: { locator } },
    ...notes,
    ...(frame ? [{ facts: { frame } }] : withoutAxisPositions(field)),
    ...positions,
  ];
}

/** Gives a field the positions that follow from the first rule that it states, or says why they cannot be had. */
export const firstPlacing = (...rules: PlacingRule[]): Convention => ({
  async describe(field, neighbours) {
    if (field.topology || !field.shape.length || field.shape.includes(0) || ignores(neighbours.source, "grid-mapping"))
      return [];
    if (field.gridFile && isGeographic(field)) return [];
    const all: Finding[] = [];
    for (const rule of rules) {
      const { locator, fault, findings = [] } = await catchingFault(() => rule(withFindings(field, all), neighbours));
      all.push(...findings);
      if (locator) return [...all, ...located(withFindings(field, all), locator)];
      // A line can be drawn without a place.
      if (fault !== undefined) return field.shape.length < 2 ? all : [...all, ...unplaced(fault)];
    }
    return all;
  },
});
