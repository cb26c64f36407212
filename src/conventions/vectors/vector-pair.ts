import { greatest } from "d3-array";
import { textOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import type { Dataset, Source } from "../../model/source.ts";
import { findDataset } from "../../model/source.ts";
import { metresPerSecond } from "../../model/units.ts";
import { neighboursOf, openVariable } from "../open.ts";
import { roleOf } from "../variable/roles.ts";

/** How the name of a first component turns into that of the second. */
const STANDARD_PAIRS: [RegExp, string][] = [
  [/eastward/, "northward"],
  [/(?<=^|_)x(?=_)/, "y"],
];
const NAME_PAIRS: [RegExp, string][] = [
  [/^u/, "v"],
  [/^U/, "V"],
  [/u$/, "v"],
  [/U$/, "V"],
  [/(?<=_)u(?=_)/, "v"],
  [/(?<=_)U(?=_)/, "V"],
  [/x$/, "y"],
  [/X$/, "Y"],
  [/(?<=^|_)x(?=_)/, "y"],
  [/east/, "north"],
  [/zonal/, "meridional"],
  [/^UU$/, "VV"],
  [/^u(.*)east/, "v$1north"],
  [/^U(.*)east/, "V$1north"],
  [/u(?=str$|ice$)/, "v"],
  [/zo(crt|tau)x$/, "me$1y"],
  [/zo(crt|tau)e$/, "me$1n"],
];
/** What describes the u and v points of a grid comes in pairs too. */
const GRID_METRIC =
  /^(x|[xy]_(rho|psi)|d[xy][a-z]{0,2}|e[123][uv]|[uv]mask(util)?|(glam|gphi)[uv]|h[uv])$|^(x?lon|x?lat|geolon|geolat|[xy]|mask|wet|wetdry_mask|mapfac|areacello|(cos|sin)alpha)g?_(c?[uv]|[muv][xy])$|^u(lon|lat|area)/i;

const standardOf = (dataset: Dataset): string => textOf(dataset, "standard_name") ?? "";
const layoutOf = ({ dims, shape }: Dataset): string => String([dims.map(({ name }) => name), shape]);
const partnerOf = (pairs: [RegExp, string][], name: string): string[] =>
  pairs.flatMap(([first, second]) => (first.test(name) ? [name.replace(first, second)] : []));

function mayBeComponent(dataset: Dataset): boolean {
  const role = roleOf(dataset, "", textOf(dataset, "units"));
  const isMetric = GRID_METRIC.test(dataset.name) && !/displacement|velocity|wind|transport/.test(standardOf(dataset));
  return !isMetric && (!role || role === "vertical");
}

/** They have one grid, though each may have its own points of it. */
function fitTogether({ shape: first }: Dataset, { shape: second }: Dataset): boolean {
  const [a, b] = [first, second].map((shape) => shape?.toSorted((x, y) => x - y) ?? []);
  return a.length === b.length && a.every((size, i) => Math.abs(size - b[i]) <= 1);
}

/** A file may have several winds of one standard name, so that alone pairs only those that have no rival. */
function secondOf(u: Dataset, candidates: Dataset[]): Dataset | undefined {
  const alike = candidates.filter((other) => other !== u && fitTogether(u, other));
  const [standards, names] = [partnerOf(STANDARD_PAIRS, standardOf(u)), partnerOf(NAME_PAIRS, u.name)];
  const byStandard = alike.filter((other) => standards.includes(standardOf(other)));
  const isNamed = ({ name }: Dataset): boolean => names.includes(name);
  const named = byStandard.find(isNamed);
  if (named) return named;
  const rivals = alike.filter((other) => standardOf(other) === standardOf(u));
  if (byStandard.length === 1 && !rivals.length) return byStandard[0];
  const [only, ...more] = byStandard.filter((other) => layoutOf(other) === layoutOf(u));
  if (only && !more.length && !rivals.some((other) => layoutOf(other) === layoutOf(u))) return only;
  return alike.find(isNamed);
}

/** The components of a vector field beside a dataset: a pair that it belongs to, else the one that suits it best. */
export async function vectorPair(source: Source, path: string): Promise<[u: string, v: string] | undefined> {
  const { dataset, quantity } = await openVariable(source, { path });
  const neighbours = neighboursOf(source, dataset, quantity.shape);
  const all = [dataset, ...neighbours.members(neighbours.group).flatMap((member) => findDataset(source, member) ?? [])];
  const candidates = all
    .filter(({ type, shape }) => isNumeric(type) && shape?.length && shape.length >= Math.min(2, quantity.shape.length))
    .filter(mayBeComponent);
  const pairs = candidates.flatMap((u) => {
    const v = secondOf(u, candidates);
    return v ? [[u, v]] : [];
  });
  const meritOf = ([u, v]: Dataset[]): number => {
    const isSpeed = metresPerSecond(textOf(u, "units")) !== undefined;
    const merits = [[u, v].includes(dataset), fitTogether(u, dataset), isSpeed, layoutOf(u) === layoutOf(dataset)];
    return merits.reduce((total, merit) => 2 * total + Number(merit), 0);
  };
  const best = greatest(pairs, meritOf);
  return best && [best[0].path, best[1].path];
}
