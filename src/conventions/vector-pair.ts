import { textOf } from "../model/attributes.ts";
import { isNumeric } from "../model/data-type.ts";
import type { Dataset, Source } from "../model/source.ts";
import { findDataset } from "../model/source.ts";
import { Neighbours } from "./neighbours.ts";
import { Variable } from "./variable.ts";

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
  [/x$/, "y"],
  [/X$/, "Y"],
  [/east/, "north"],
  [/zonal/, "meridional"],
];

const partnerOf = (pairs: [RegExp, string][], name = ""): string[] =>
  pairs.flatMap(([first, second]) => (first.test(name) ? [name.replace(first, second)] : []));

/** The components of a vector field beside a dataset: a pair that it belongs to, else one of its shape, else any. */
export function vectorPair(source: Source, path: string): [u: string, v: string] | undefined {
  const { dataset, quantity } = new Variable(source, { path });
  const neighbours = new Neighbours(source, dataset, quantity.shape);
  const all = [dataset, ...neighbours.members(neighbours.group).flatMap((member) => findDataset(source, member) ?? [])];
  const candidates = all.filter(
    ({ type, shape }) => isNumeric(type) && shape?.length && shape.length >= Math.min(2, quantity.shape.length),
  );
  const standard = (own: Dataset): string | undefined => textOf(own, "standard_name");
  const pairs = candidates.flatMap((u) => {
    const alike = candidates.filter((other) => other !== u && other.shape?.length === u.shape?.length);
    const [byStandard, byName] = [partnerOf(STANDARD_PAIRS, standard(u)), partnerOf(NAME_PAIRS, u.name)];
    const v =
      alike.find((other) => byStandard.includes(standard(other) ?? "")) ??
      alike.find(({ name }) => byName.includes(name));
    return v && !/coordinate/.test(standard(u) ?? "") && !/^x$/i.test(u.name) ? [[u, v]] : [];
  });
  const best =
    pairs.find((pair) => pair.includes(dataset)) ??
    pairs.find(([u]) => String(u.shape) === String(dataset.shape)) ??
    pairs[0];
  return best && [best[0].path, best[1].path];
}
