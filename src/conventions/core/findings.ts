import type { Coordinate, Dimension, Field } from "../../model/field.ts";
import type { Note } from "../../model/note.ts";
import type { StatedMesh } from "../../model/topology.ts";
import type { Frozen } from "./frozen.ts";
import type { Locator } from "./locator.ts";

/** A field before its geometry is settled. */
export interface Unsettled extends Omit<Field, "geometry" | "unfolded" | "regrouped"> {
  regrouped?: Unsettled;
  unfolded?: Unsettled;
  /** Computes the coordinates whose recipe is "located". */
  locator?: Locator;
  /** Reads the mesh of `topology`. A fault of the mesh is a `DataError` that names the variable. */
  readMesh?: () => Promise<StatedMesh>;
}

/** The field so far, as a convention sees it. */
export type Draft = Frozen<Unsettled>;

export const asDraft = (field: Unsettled): Draft => field as Draft;

type Facts = Pick<
  Unsettled,
  | "name"
  | "units"
  | "frame"
  | "errors"
  | "display"
  | "image"
  | "healpix"
  | "sweeps"
  | "features"
  | "regrouped"
  | "trueLevels"
  | "period"
  | "unfolded"
  | "unplaced"
  | "locator"
  | "topology"
  | "gridFile"
  | "lacksGrid"
  | "readMesh"
>;

/** One thing that a convention knows of a field. A member that is given as undefined withdraws what was known. */
export type Finding =
  /** A reason or a warning. */
  | Note
  /** A warning that a later convention has settled. */
  | { withdraw: Note }
  | { facts: Partial<Facts> }
  /** A dimension's coordinate, labels or name. */
  | ({ dim: number } & Partial<Omit<Dimension, "size">>)
  /** A further coordinate. Of several with one role, the first counts. */
  | { auxiliary: Coordinate; first?: boolean }
  /** Another reading of one of the field's coordinates. */
  | { replace: Coordinate; by: Coordinate | undefined };

export type Findings = Finding[] | Promise<Finding[]>;

export const isNote = (finding: Finding): finding is Note => "text" in finding;

function withFinding(field: Unsettled, finding: Finding): Unsettled {
  if (isNote(finding)) return { ...field, notes: [...(field.notes ?? []), finding] };
  if ("withdraw" in finding) return { ...field, notes: field.notes?.filter((note) => note !== finding.withdraw) };
  if ("facts" in finding) return { ...field, ...finding.facts };
  if ("dim" in finding) {
    const { dim, ...found } = finding;
    return { ...field, dims: field.dims.with(dim, { ...field.dims[dim], ...found }) };
  }
  if ("auxiliary" in finding) {
    const { auxiliary, first } = finding;
    return { ...field, auxiliary: first ? [auxiliary, ...field.auxiliary] : [...field.auxiliary, auxiliary] };
  }
  const { replace, by } = finding;
  return {
    ...field,
    dims: field.dims.map((dimension) =>
      dimension.coordinate === replace ? { ...dimension, coordinate: by } : dimension,
    ),
    auxiliary: field.auxiliary.flatMap((coordinate) => (coordinate === replace ? (by ?? []) : coordinate)),
  };
}

/** A new field, with the findings merged in their order. */
export const withFindings = (field: Draft, findings: Finding[]): Draft =>
  asDraft(findings.reduce<Unsettled>(withFinding, field));

/** The findings of a step for each item. Each step sees the field with what those before it found. */
export async function findInTurn<T>(
  field: Draft,
  items: Iterable<T>,
  step: (known: Draft, item: T) => Findings,
): Promise<Finding[]> {
  const all: Finding[] = [];
  let known = field;
  for (const item of items) {
    const findings = await step(known, item);
    all.push(...findings);
    known = withFindings(known, findings);
  }
  return all;
}
