// The input as `--reduce` and `--anomaly` leave it.

import { isDeepStrictEqual } from "node:util";
import { isByValue } from "../by-value/terms.ts";
import { type ComputedDataset, computedDataset } from "../compute/as-dataset.ts";
import { describeField } from "../conventions/field.ts";
import { neighboursOf } from "../conventions/open.ts";
import { resolveAddress } from "../conventions/variable/parts.ts";
import { type Address, formatAddress } from "../model/address.ts";
import { attribute, textAttribute, textOf, textsOf } from "../model/attributes.ts";
import { type ComputeStep, formatStep, planSteps } from "../model/computing.ts";
import { DataError, unlessFaulty } from "../model/errors.ts";
import { coordinatesOf, type Field } from "../model/field.ts";
import { flatMapInTurn, mapInTurn } from "../model/in-turn.ts";
import { withMadeDatasets } from "../model/made-datasets.ts";
import { type Note, warning } from "../model/note.ts";
import { ROOT } from "../model/path.ts";
import { describeDataset, forwardingTo, type Source } from "../model/source.ts";
import { walk } from "../model/walk.ts";

interface Computing {
  addresses: string[];
  compute: ComputeStep[];
  warn?(note: Note): void;
  checkpoint(fraction: number): Promise<void>;
}

const describersOf = (field: Field): (string | undefined)[] =>
  coordinatesOf(field).flatMap(({ path, recipe, bounds, climatology }) => (recipe ? [] : [path, bounds, climatology]));

const MESH_PARTS = /_(coordinates|connectivity)$/;
const LAYING_OUT = /^(sample_dimension|instance_dimension|compress|cf_role)$/;

/** The parts of a mesh that the dataset lists, and the dataset itself if it lays out others, as a ragged array's index does. */
function structureIn(source: Source, { dataset: path }: Field): (string | undefined)[] {
  const dataset = describeDataset(source, path);
  const names = dataset.attributes.map(({ name }) => name);
  const parts = names
    .filter((name) => MESH_PARTS.test(name))
    .flatMap((name) => textOf(dataset, name)?.match(/\S+/g) ?? []);
  const paths = parts.map((name) => neighboursOf(source, dataset).find(name)?.path);
  return names.some((name) => LAYING_OUT.test(name)) ? [path, ...paths] : paths;
}

/** The datasets of a group that the steps apply to, but for those that only describe others. */
async function fieldsIn(source: Source, group: string, { compute, warn }: Computing): Promise<Address[]> {
  const fields = await flatMapInTurn([...walk(source, group)], async ({ entry }) =>
    entry.kind === "dataset" ? [await describeField(source, entry.path)] : [],
  );
  const describers = new Set(fields.flatMap((field) => [...describersOf(field), ...structureIn(source, field)]));
  const data = fields.filter(({ path, shape, role }) => !describers.has(path) && shape.length && role !== "time");
  const fitting = data.filter(
    (field) => field.numeric && !field.spellsText && unlessFaulty(() => planSteps(field, undefined, compute)),
  );
  if (!fitting.length) throw new DataError(`no dataset in ${group} has the dimensions to compute over`);
  const others = data.filter((field) => !fitting.includes(field)).map(({ path }) => path);
  if (others.length) warn?.(warning(`not computed, for lack of numbers or of those dimensions: ${others.join(", ")}`));
  return fitting.map(({ path }) => ({ path }));
}

/** The datasets that give a result its positions, levels and areas, and would give others if they were computed too. */
async function placersOf(
  source: Source,
  { field, datasets }: ComputedDataset,
  steps: ComputeStep[],
): Promise<string[]> {
  const measures = textOf(datasets[0].dataset, "cell_measures")?.matchAll(/:\s*(\S+)/g) ?? [];
  const neighbours = neighboursOf(source, describeDataset(source, field.dataset));
  const levels = (await describeField(source, field.path)).trueLevels?.coordinate?.recipe;
  // A mean lies on the levels of the mean surface pressure.
  const needsTerms = levels?.by === "levels" && steps.some(({ op }) => op !== "mean");
  return [
    ...describersOf(field),
    ...Array.from(measures, ([, name]) => neighbours.find(name)?.path),
    ...(needsTerms ? levels.terms.map(({ path }) => path) : []),
  ].flatMap((path) => (path && path !== field.path ? [path] : []));
}

/** The newest line is the first, as cdo and NCO have it. */
function withHistory(source: Source, line: string): Source {
  const root = source.describe(ROOT);
  const old = attribute(root, "history");
  const history = textAttribute(old?.name ?? "history", [line, ...textsOf(root, "history")].join("\n"));
  const attributes = [...root.attributes.filter((one) => one !== old), history];
  return forwardingTo(source, {
    describe: (path) => (path === ROOT ? { ...root, attributes } : source.describe(path)),
  });
}

/** With each computed field in the place of its dataset, and the addresses of those. */
export async function withComputed(
  source: Source,
  computing: Computing,
  typed: string[],
): Promise<{ source: Source; addresses: string[] }> {
  const { compute, warn, checkpoint } = computing;
  const askedByName = new Set<string>();
  const asked = await flatMapInTurn(computing.addresses.length ? computing.addresses : [ROOT], async (text) => {
    const address = resolveAddress(source, text);
    if (source.entry(address.path)?.kind === "group") return fieldsIn(source, address.path, computing);
    askedByName.add(address.path);
    return [address];
  });
  if (new Set(asked.map(({ path }) => path)).size < asked.length)
    throw new DataError("a dataset can be computed only once in one output");
  const all = await mapInTurn(asked, (address) => computedDataset({ source, progress: checkpoint }, address, compute));
  const placers = new Set(await flatMapInTurn(all, (result) => placersOf(source, result, compute)));
  for (const { path } of asked.filter(({ path }) => placers.has(path))) {
    const role = `${path} gives positions, levels or areas to the others`;
    if (askedByName.has(path)) throw new DataError(`${role}, so it can be computed only in an output of its own`);
    warn?.(warning(`${role}, so it is not computed`));
  }
  const [addresses, results] = [
    asked.filter(({ path }) => !placers.has(path)),
    all.filter((_, at) => !placers.has(asked[at].path)),
  ];
  const groupings = results.flatMap(({ field }) => field.dims.filter(({ grouped }) => grouped));
  if (
    groupings.some((a) =>
      groupings.some((b) => a.name === b.name && !isDeepStrictEqual(a.coordinate?.recipe, b.coordinate?.recipe)),
    )
  )
    throw new DataError("the datasets cover different years, so each needs an output of its own");
  for (const { field, notes } of results)
    for (const note of await notes()) if (note.warning) warn?.({ ...note, text: `${field.path}: ${note.text}` });
  const options = compute.map((step) => `--${formatStep(step).join(" ")}`);
  // Across the seam, indices count along rolled longitudes, and would name other samples of the file.
  const named = typed.some(isByValue) ? typed : addresses.map(formatAddress);
  const command = ["isopleth convert", ...named, ...options].join(" ");
  const made = withMadeDatasets(
    source,
    results.flatMap(({ datasets }) => datasets),
    true,
  );
  for (const { field } of results) {
    const [{ kind, surface }, written] = [field.geometry, (await describeField(made, field.path)).geometry];
    if (surface !== "plane" && (kind !== written.kind || surface !== written.surface))
      warn?.(warning(`${field.path} is written without what places it on the ${surface}`));
  }
  return {
    source: withHistory(made, `${new Date().toISOString().replace(/\.\d+/, "")}: ${command}`),
    addresses: results.map(({ address }) => formatAddress(address)),
  };
}
