// Which of a staggered grid's points a name speaks of. NEMO's four kinds all have one shape.

import { textOf } from "../../model/attributes.ts";
import { ROOT } from "../../model/path.ts";
import type { Dataset, Source } from "../../model/source.ts";
import { groupText } from "../variable/remembered.ts";

const POINTS: [point: string, letters: RegExp][] = [
  ["centre", /^(|t|w|m|h|rho|center)$/],
  ["u", /^u$/],
  ["v", /^v$/],
  ["corner", /^(f|c|q|psi)$/],
];
const IN_TEXT = /(?:grid[_-]?|ocean |^depth)([tuvwf])(?![a-z])/i;
const USUAL_NAMES: [point: string, names: RegExp][] = [
  ["u", /^(u[onb]?|uoce?|uos|ssu|vozo\w+|sozo\w+|tauuo|utau|e[123]u(_0)?|umask)$/i],
  ["v", /^(v[onb]?|voce?|vos|ssv|vome\w+|some\w+|tauvo|vtau|e[123]v(_0)?|vmask)$/i],
  [
    "centre",
    /^(thetao|so|tos|sos|zos|wo|[st]oce|[st][nb]|sshn?|ss[st]|votemper|vosaline|sos\w{5}|e[123]t(_0)?|tmask)$/i,
  ],
];

/** `stem` is a position's name without its word for a longitude or a latitude. */
export function pointByName(stem: string): string | undefined {
  const letters = stem.toLowerCase().replace(/^(nav|geo|x)|grid|_/g, "");
  return POINTS.find(([, pattern]) => pattern.test(letters))?.[0];
}

/** NEMO writes a file for each kind of point, and names its depths for that. */
function onlyDepthOf(source: Source): string | undefined {
  const root = source.describe(ROOT);
  const depths = root.kind === "group" ? root.dimensions.filter(({ name }) => /^depth[tuvw]$/.test(name)) : [];
  return depths.length === 1 ? depths[0].name : undefined;
}

/** The point that a dataset's values belong to, and what says so. What is said of it alone counts most. */
export function pointOfData(
  source: Source,
  dataset: Dataset,
  fileName: string,
): { point: string; by: string } | undefined {
  const texts = [
    ...dataset.dims.map(({ name }) => [name, `its dimension ${name}`]),
    [textOf(dataset, "coordinates"), "its coordinates attribute"],
    ...["description", "title", "name"].map((name) => [groupText(source, ROOT, name), `the file's ${name} attribute`]),
    [fileName, "the file's name"],
    [onlyDepthOf(source), "the file's one dimension of depth"],
  ];
  for (const [text = "", by = ""] of texts) {
    const letter = IN_TEXT.exec(text)?.[1];
    const point = letter && pointByName(letter);
    if (point) return { point, by };
  }
  const usual = USUAL_NAMES.find(([, names]) => names.test(dataset.name));
  return usual && { point: usual[0], by: "its name" };
}
