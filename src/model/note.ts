import { plural } from "./text.ts";

/** What the user may have the conventions leave aside, short of reading raw values. */
export const IGNORABLES = [
  "valid-range",
  "guesses",
  "positions",
  "grid-mapping",
  "mesh",
  "rotation",
  "compass",
  "formula-terms",
  "profiles",
] as const;
export type Ignorable = (typeof IGNORABLES)[number];

/** What ignoring each rule does, as a button says it. */
export const REMEDIES: Record<Ignorable, string> = {
  "valid-range": "Show values outside the valid range",
  guesses: "Make no guesses",
  positions: "Place by the grid mapping",
  "grid-mapping": "Leave out the grid mapping",
  mesh: "Leave out the mesh",
  rotation: "Take vectors as east and north",
  compass: "Take vectors along the grid",
  "formula-terms": "Show model levels",
  profiles: "Show profiles as an array",
};

export const ALIGN_OPTION = "to align by coordinates: --align nearest or --align linear";

/** Why a dataset is read or placed as it is, in a phrase that names the attributes concerned. */
export interface Note {
  text: string;
  /** Something was hidden, guessed, left unused or not understood, so the user must see this. */
  warning?: boolean;
  /** Ignoring this changes what the warning speaks of. */
  remedy?: Ignorable;
  /** The option of the command line that gives what it asks for. */
  option?: string;
  /** The setting that would make two fields alike. */
  offer?: "align" | "convert-units";
}

export interface Noted {
  notes?: Note[];
}

export const reason = (text: string): Note => ({ text });
export const warning = (text: string, remedy?: Ignorable): Note => ({ text, warning: true, remedy });

/** `owner` is the dataset, where that is not plain; `sampled` says that `total` is only some of its values. */
export function hiddenByRange(
  limitedBy: string,
  hidden: number,
  total: number,
  { sampled, owner }: { sampled?: boolean; owner?: string } = {},
): Note {
  const verb = limitedBy.includes(" and ") ? "hide" : "hides";
  const share = `${hidden.toLocaleString("en-US")} of ${plural(total, sampled ? "sampled value" : "value")}`;
  return warning(`${limitedBy} ${verb} ${share}${owner ? ` of ${owner}` : ""}`, "valid-range");
}

export function commandLineText({ text, remedy, option }: Note): string {
  if (option) return `${text} (${option})`;
  return remedy ? `${text} (to ${REMEDIES[remedy].toLowerCase()}: --ignore ${remedy})` : text;
}

/** Equal for the warnings of several slices that differ only in their counts or dates. */
export const topicOf = ({ text }: Note): string =>
  text.replace(/\d{4}-\d\d(-\d\d)?( \d\d:[\d:.]+)?/g, "").replace(/(?<= )\d[\d,]*(?= )/g, "");
