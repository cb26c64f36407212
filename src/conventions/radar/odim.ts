// ODIM_H5 2.0 to 2.4, the format of Europe's weather radars: what its attributes say of an array.
import { type Attributed, attribute, numberOf, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { type Note, warning } from "../../model/note.ts";
import { ancestorsOf, childPath } from "../../model/path.ts";
import type { Dataset, Source } from "../../model/source.ts";
import { SI_VERSION } from "./odim-quantities.ts";

const ARRAY_PATH = /\/(dataset|data|quality)\d+\/data$/;
const OBJECTS = /^(PVOL|CVOL|SCAN|RAY|AZIM|ELEV|IMAGE|COMP|XSEC|VP|PIC)$/i;

/** Attributes are kept in groups named what, where and how, at each level. The nearest level wins. */
export interface Odim {
  what: Attributed;
  where: Attributed;
  how: Attributed;
  /** The part of `what` that speaks of this array's numbers. A quality field has only its own. */
  values: Attributed;
  isQuality: boolean;
  object?: string;
  product?: string;
  /** As Conventions and what/version state it. */
  versions: number[];
}

function groupAttributes(source: Source, groups: string[]): Attributed {
  const attributesOf = (group: string) =>
    unlessFaulty(() => (source.entry(group)?.kind === "group" ? source.describe(group).attributes : []));
  return { attributes: groups.flatMap((group) => attributesOf(group) ?? []) };
}

function versionIn(text: string | undefined): number[] {
  const [, major, minor] = /(?:ODIM_H5\/V|H5rad\s*|^)(\d)[._](\d)/i.exec(text ?? "") ?? [];
  return major ? [Number(`${major}.${minor}`)] : [];
}

export function odimOf(source: Source, { path }: Dataset): Odim | undefined {
  const level = ARRAY_PATH.exec(path)?.[1];
  if (!level) return undefined;
  const upwards = ancestorsOf(path).reverse();
  const inherited = (kind: string, levels: string[]): Attributed =>
    groupAttributes(
      source,
      levels.map((group) => childPath(group, kind)),
    );
  const conventionsAt = (group: string): string | undefined =>
    /ODIM.*/i.exec(textOf(groupAttributes(source, [group]), "Conventions") ?? "")?.[0];
  const top = upwards.findIndex(
    (group) => conventionsAt(group) || OBJECTS.test(textOf(inherited("what", [group]), "object") ?? ""),
  );
  if (top < 0) return undefined;
  const levels = upwards.slice(0, top + 1);
  const what = inherited("what", levels);
  const isQuality = level === "quality";
  return {
    what,
    where: inherited("where", levels),
    how: inherited("how", levels),
    values: isQuality ? inherited("what", levels.slice(0, 1)) : what,
    isQuality,
    object: textOf(what, "object")?.toUpperCase(),
    product: textOf(what, "product")?.toUpperCase(),
    versions: [...versionIn(conventionsAt(upwards[top])), ...versionIn(textOf(what, "version"))],
  };
}

export const versionOf = ({ versions }: Odim): number => versions[0] ?? 2;

/** A warning where the file leaves open whether `subject` is in the units that version 2.4 brought. */
export function versionDoubts({ versions }: Odim, subject: string, units: string): Note[] {
  const readings = new Set(versions.map((version) => version >= SI_VERSION));
  if (readings.size === 1) return [];
  const cause = readings.size ? "Conventions and what/version disagree" : "the file states no ODIM version";
  return [warning(`${subject} is taken to be in ${units}: its units changed with ODIM ${SI_VERSION}, and ${cause}`)];
}

/** A warning for a length whose size speaks against the kilometres or metres of the file's version. */
export function unitsDoubt(odim: Odim, subject: string, units: string): Note {
  const [version, other] = [versionOf(odim).toFixed(1), units === "km" ? "m" : "km"];
  return warning(`${subject} is taken to be in ${units}, as ODIM ${version} says, but looks as if it were in ${other}`);
}

/** The attribute's number, if it is finite. */
export function finiteNumber(node: Attributed, ...names: string[]): number | undefined {
  const value = numberOf(node, ...names);
  return Number.isFinite(value) ? value : undefined;
}

/** Where the sizes that `where` states are not those of the array, the words for that. */
export function misfit({ where }: Odim, shape: number[], names: string[]): string | undefined {
  const wrong = names.find((name, dim) => attribute(where, name) && numberOf(where, name) !== shape[dim]);
  return wrong && `where/${wrong} is ${numberOf(where, wrong)}, but the array is ${shape.join(" by ")}`;
}
