// A computed field in the place of the dataset that it is made of, so that it is printed and written as any other.
import { describeField } from "../conventions/field.ts";
import { type Address, formatIndex, parseIndex } from "../model/address.ts";
import { numberAttribute, textAttribute, textOf } from "../model/attributes.ts";
import { areaDims, type ComputeStep, planSteps } from "../model/computing.ts";
import { float, integer } from "../model/data-type.ts";
import { DataError } from "../model/errors.ts";
import type { Coordinate, Field } from "../model/field.ts";
import type { Files } from "../model/files.ts";
import { type MadeDataset, madeDataset, selectedFrom } from "../model/made-datasets.ts";
import { hiddenByRange, type Note } from "../model/note.ts";
import { childPath, parentPath } from "../model/path.ts";
import { type Recipe, type RecipeBy, type Reducer, stepsOf } from "../model/recipe.ts";
import { countsOf, product, type Selection, single } from "../model/selection.ts";
import { type Attribute, type Dataset, type DatasetDimension, describeDataset } from "../model/source.ts";
import { countHidden } from "./hidden.ts";
import { computedField, openNumbers } from "./open.ts";
import { forwards } from "./reduce/kept.ts";
import { KEEPING_QUANTITY } from "./reduce/meaning.ts";

/** A result of this size is computed in one pass, however small the slabs that it is then read in. */
const IN_ONE_PASS = 2 ** 24;

const CELL_METHODS: Record<Reducer, string | undefined> = {
  mean: "mean",
  min: "minimum",
  max: "maximum",
  sum: "sum",
  std: "standard_deviation",
  median: "median",
  count: undefined,
  trend: undefined,
};
/** These hold for as long as the horizontal dimensions do. */
const PLACING =
  /^(grid_mapping|cell_measures|mesh|location|location_index_set|CDI_grid_\w+|PIXTYPE|ORDERING|NSIDE|COORDSYS)$/i;

export interface ComputedDataset {
  field: Field;
  /** The values, without the reduced dimensions, and then the coordinates of groups. */
  datasets: MadeDataset[];
  /** Into those values. */
  address: Address;
  /** It may read the input again. */
  notes(): Promise<Note[]>;
}

type Step = RecipeBy<"reduced" | "anomaly">;

function cellMethodOf(step: Step, stored: Field): string[] {
  const method = step.by === "reduced" && CELL_METHODS[step.op];
  if (!method) return [];
  const horizontal = step.area ? areaDims(stored) : [];
  const names = new Set(step.along.map(({ dim }) => (horizontal.includes(dim) ? "area" : stored.dims[dim].name)));
  return [`${[...names].join(": ")}: ${method}${step.period ? ` (for each ${step.period})` : ""}`];
}

const isStored = ({ recipe, index }: Coordinate): boolean => !recipe && index === undefined;

function attributesOf(field: Field, stored: Field, dataset: Dataset, steps: Step[]): Attribute[] {
  const isSameQuantity = steps.every((step) => step.by === "reduced" && KEEPING_QUANTITY.includes(step.op));
  const staysPlaced = areaDims(stored).every((dim) => !field.dims[dim].reduced);
  const methods = [textOf(dataset, "cell_methods") ?? [], ...steps.map((step) => cellMethodOf(step, stored))];
  const group = childPath(parentPath(field.path), "");
  const coordinates = field.auxiliary
    .filter((one) => isStored(one) && one.dims.every((dim) => !field.dims[dim].reduced))
    .map(({ path }) => (path.startsWith(group) ? path.slice(group.length) : path));
  const texts = {
    long_name: field.title,
    standard_name: isSameQuantity ? textOf(dataset, "standard_name") : undefined,
    units: field.units,
    calendar: isSameQuantity ? textOf(dataset, "calendar") : undefined,
    cell_methods: methods.flat().join(" "),
    coordinates: coordinates.join(" "),
  };
  return [
    numberAttribute("_FillValue", Number.NaN),
    ...Object.entries(texts).flatMap(([name, text]) => (text ? [textAttribute(name, text)] : [])),
    ...dataset.attributes.filter(({ name }) => staysPlaced && PLACING.test(name)),
  ];
}

function groupCoordinate({ name, recipe, categories }: Coordinate, path: string, dim: DatasetDimension): MadeDataset {
  const keys = Int32Array.from((recipe as RecipeBy<"listed">).values);
  const names = categories?.map(({ value, label }) => `${value}: ${label}`).join(", ");
  const attributes = [textAttribute("long_name", name), ...(names ? [textAttribute("comment", names)] : [])];
  const made = madeDataset(path, [{ name, size: keys.length }], { type: integer(4), attributes }, async (selection) =>
    selectedFrom(keys, [keys.length], selection),
  );
  return { ...made, dataset: { ...made.dataset, dims: [dim] } };
}

function dimensionOf(field: Field, dataset: Dataset, dim: number): DatasetDimension {
  const { name, grouped, coordinate } = field.dims[dim];
  // cdo takes the unlimited dimension for the time.
  if (grouped) return { name, unlimited: dim === 0 };
  const scale = coordinate?.dims.length === 1 && isStored(coordinate) ? coordinate.path : undefined;
  return { ...dataset.dims[dim], ...(scale && { scale }) };
}

/** Among the stored values that the steps take in. */
async function hiddenNotes(files: Files, stored: Field, steps: Step[], picked: Selection): Promise<Note[]> {
  if (!stored.limitedBy) return [];
  const along = steps.flatMap((step) => step.along);
  const selection = stored.shape.map((size, dim) => {
    const range = along.find((one) => one.dim === dim)?.range;
    return forwards(range ? parseIndex(range, [size])[0] : picked[dim]);
  });
  const hidden = await countHidden(files, { path: stored.path }, { selection, progress: files.progress });
  return hidden ? [hiddenByRange(stored.limitedBy, hidden, product(countsOf(selection)))] : [];
}

export async function computedDataset(
  files: Files,
  { path, index }: Address,
  asked: ComputeStep[],
): Promise<ComputedDataset> {
  const stored = await describeField(files.source, path);
  const planned = planSteps(stored, index, asked);
  const recipe = planned.recipe as Recipe;
  const steps = stepsOf(recipe).toReversed() as Step[];
  const field = await computedField(files, path, recipe, false);
  const values = await openNumbers(files, { path, recipe }, false);
  const picks = parseIndex(planned.index, field.shape);
  const kept = [...field.dims.keys()].filter((dim) => !field.dims[dim].reduced);
  const ofKept = <T>(all: readonly T[]): T[] => kept.map((dim) => all[dim]);
  let whole: Promise<unknown> | undefined;
  const read = async (selection: Selection): Promise<Float32Array | Float64Array> => {
    if (recipe.by === "reduced" && product(countsOf(picks)) <= IN_ONE_PASS)
      whole ??= values.numbers(picks).then(Boolean);
    await whole;
    return values.numbers(field.dims.map((_, dim) => selection[kept.indexOf(dim)] ?? single(0)));
  };
  const original = describeDataset(files.source, stored.dataset);
  const facts = { type: float(8), attributes: attributesOf(field, stored, original, steps) };
  const dims = field.dims.map((_, dim) => dimensionOf(field, original, dim));
  const { dataset } = madeDataset(field.path, ofKept(field.dims), facts, read);
  const groups = kept.flatMap((dim) => {
    const { name, grouped, coordinate } = field.dims[dim];
    if (!grouped || !coordinate) return [];
    if (field.name === name || stored.dims.some((other, at) => at !== dim && other.name === name))
      throw new DataError(`${path} has a ${name} already, so its times cannot be grouped under that name`);
    return [groupCoordinate(coordinate, childPath(parentPath(field.path), name), dims[dim])];
  });
  return {
    field,
    datasets: [
      {
        dataset: {
          ...dataset,
          dims: ofKept(dims),
          chunks: values.chunks && kept.length ? ofKept(values.chunks) : undefined,
        },
        read,
      },
      ...groups,
    ],
    address: { path: field.path, index: formatIndex(ofKept(picks), ofKept(field.shape)) || undefined },
    notes: async () => [...(field.notes ?? []), ...(await hiddenNotes(files, stored, steps, picks))],
  };
}
