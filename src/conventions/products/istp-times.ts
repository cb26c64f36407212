// THEMIS and its heirs store seconds since a base date. Their epoch is virtual: it has no records, only a recipe.

import { textAttribute, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { reason, warning } from "../../model/note.ts";
import { parentPath, resolvePath } from "../../model/path.ts";
import { single, whole } from "../../model/selection.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import { MAX_SEARCHED_SIBLINGS } from "../core/neighbours.ts";
import { statesDates } from "../variable/dates.ts";
import { remembered } from "../variable/remembered.ts";
import { type Restated, withAttributes, withNote } from "../variable/restated.ts";
import { Variable } from "../variable/variable.ts";
import { withCdfTime } from "./cdf-times.ts";

const ADDS_SECONDS = /^comp_themis_epoch(16)?$/i;
const SECONDS = /^s(ec(ond)?s?)?\b|^(unix|utc?\b)/i;
/** From 1973 to 2100. Smaller counts are more likely a day's or a mission's seconds than those since 1970. */
const UNIX_TIMES = [1e8, 4.1e9];
const CHECKED_TIMES = 1024;

/** What dates a variable's records, where its `DEPEND_0` does not. */
export interface StandIn {
  seconds: Dataset;
  base?: Dataset;
  by: string;
}

function namedBy(source: Source, owner: Dataset | undefined, attribute: string): Dataset | undefined {
  const name = owner && textOf(owner, attribute);
  return name ? findDataset(source, resolvePath(parentPath(owner.path), name)) : undefined;
}

export const functionOf = (virtual: Dataset): string | undefined => textOf(virtual, "FUNCT", "FUNCTION");

export function standInFor(source: Source, dataset: Dataset): StandIn | undefined {
  const epoch = namedBy(source, dataset, "DEPEND_0");
  if (!dataset.shape?.[0] || epoch?.shape?.[0] === dataset.shape[0]) return undefined;
  const virtual = epoch && ADDS_SECONDS.test(functionOf(epoch) ?? "") ? epoch : undefined;
  const component = namedBy(source, virtual, "COMPONENT_1");
  const seconds = component ?? namedBy(source, dataset, "DEPEND_TIME");
  const base = namedBy(source, virtual, "COMPONENT_0") ?? namedBy(source, dataset, "DEPEND_EPOCH0");
  return seconds && { seconds, base, by: component ? `the virtual epoch ${virtual?.path}` : "DEPEND_TIME" };
}

/** The seconds do not say what they are; only the variables that use them do. A CDF's headers are all in memory. */
function standInsOf(source: Source, group: string): StandIn[] {
  return remembered(source, `stand-ins for epochs in ${group}`, () => {
    const paths = unlessFaulty(() => source.children(group)) ?? [];
    if (paths.length > MAX_SEARCHED_SIBLINGS && source.summary.format !== "CDF") return [];
    const datasets = paths.flatMap((path) => findDataset(source, path) ?? []);
    return datasets.flatMap((dataset) => standInFor(source, dataset) ?? []);
  });
}

const opened = (source: Source, { path }: Dataset): Promise<Variable> =>
  Variable.open(source, { path }, false, async (dataset) => withCdfTime(dataset));

async function dateIn(source: Source, base: Dataset | undefined): Promise<string | undefined> {
  if (!base?.shape || base.shape.includes(0)) return undefined;
  return unlessFaulty(async () => {
    const variable = await opened(source, base);
    const { time, shape } = variable.quantity;
    const [date] = await variable.data(shape.map(() => single(0)));
    return time && typeof date === "string" ? date : undefined;
  });
}

async function looksLikeUnixTime(source: Source, seconds: Dataset): Promise<boolean> {
  const count = Math.min(seconds.shape?.[0] ?? 0, CHECKED_TIMES);
  const first = await unlessFaulty(async () => (await opened(source, seconds)).numbers([whole(count)]));
  return Boolean(first?.some((value) => value > UNIX_TIMES[0] && value < UNIX_TIMES[1]));
}

/** Seconds that stand in for an epoch get CF's units, and so are dates. */
export async function withDatedSeconds(dataset: Restated, source: Source): Promise<Restated> {
  const { path, shape, type } = dataset;
  const units = textOf(dataset, "units") ?? "";
  const counts = shape?.length === 1 && (type.class === "float" || type.class === "integer");
  if (!counts || !(SECONDS.test(units) || source.summary.format === "CDF") || statesDates(units)) return dataset;
  const uses = standInsOf(source, parentPath(path)).filter(({ seconds }) => seconds.path === path);
  if (!uses.length) return dataset;
  const undated = (why: string): Restated => withNote(dataset, warning(`${path} stays numbers: ${why}`));
  if (units && !SECONDS.test(units)) return undated(`its unit is "${units}", not seconds`);
  const { base } = uses.find((use) => use.base) ?? {};
  const date = await dateIn(source, base);
  if (!date && !(await looksLikeUnixTime(source, dataset))) return undated("nothing says since when it counts");
  return withAttributes(
    dataset,
    [textAttribute("units", `seconds since ${date ?? "1970-01-01"}`)],
    reason(`time: ${path} stands in for an epoch, and counts from ${date ? base?.path : "1970, as Unix time does"}`),
  );
}
