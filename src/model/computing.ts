// Reductions and anomalies as a user asks for them, and the recipes that they become.
import { z } from "zod";
import { DataError, UsageError } from "./errors.ts";
import type { Field } from "./field.ts";
import { MAX_RECIPE_DEPTH, PERIODS, type Period, REDUCERS, type Recipe, type Reducer, stepsOf } from "./recipe.ts";

/** In place of a dimension's name: the horizontal dimensions, weighted by the cells' areas. */
export const AREA = "area";

export const STATISTIC_NAMES: Record<Reducer, string> = {
  mean: "mean",
  min: "minimum",
  max: "maximum",
  sum: "sum",
  std: "standard deviation",
  median: "median",
  count: "count",
  trend: "trend",
};

export const computeStepSchema = z.object({
  op: z.enum([...REDUCERS, "anomaly"]),
  /** With a `range`, such as `0:120`, an address's index picks from the result. Without one, it gives the range. */
  over: z.array(z.object({ name: z.string().min(1), range: z.string().optional() })).min(1),
  /** Groups the times of the one dimension in `over`. */
  period: z.enum(PERIODS).optional(),
});
export type ComputeStep = z.infer<typeof computeStepSchema>;
export type ComputeOption = "reduce" | "anomaly";

function parseOver(text: string, option: string): Omit<ComputeStep, "op"> {
  const period = PERIODS.find((name) => text.endsWith(`.${name}`));
  const terms = (period ? text.slice(0, -period.length - 1) : text).split(/,(?![^[]*\])/);
  const over = terms.map((term) => {
    const [, name, range] = term.trim().match(/^([^[\]]+)(?:\[([^[\]]*)\])?$/) ?? [];
    if (!name) throw new UsageError(`${option}: "${term}" is not a dimension, such as time, time[0:12] or time.month`);
    return range === undefined ? { name } : { name, range: range.trim() || ":" };
  });
  if (period && over.length > 1) throw new UsageError(`${option}: .${period} groups one dimension; repeat the option`);
  return period ? { over, period } : { over };
}

/** The value of `--reduce` or `--anomaly`. */
export function parseStep(option: ComputeOption, text: string): ComputeStep {
  if (option === "anomaly") return { op: "anomaly", ...parseOver(text, "--anomaly") };
  const colon = text.indexOf(":");
  const op = REDUCERS.find((name) => colon > 0 && name === text.slice(0, colon));
  if (!op) throw new UsageError(`--reduce takes OP:DIM, where OP is one of ${REDUCERS.join(", ")}; not "${text}"`);
  return { op, ...parseOver(text.slice(colon + 1), "--reduce") };
}

/** The inverse of `parseStep`. */
export function formatStep({ op, over, period }: ComputeStep): [option: ComputeOption, text: string] {
  const dims = over.map(({ name, range }) => (range === undefined ? name : `${name}[${range}]`)).join(",");
  const text = period ? `${dims}.${period}` : dims;
  return op === "anomaly" ? ["anomaly", text] : ["reduce", `${op}:${text}`];
}

/** The dimensions that `area` stands for; none where the field has no horizontal positions. */
export function areaDims({ dims, geometry, healpix, topology }: Field): number[] {
  if (healpix && geometry.kind === "healpix") return [healpix.dim];
  if (topology) return topology.dims.toSorted((a, b) => a - b);
  // A grid's positions may be stored for each time.
  const isTime = (dim: number): boolean => Boolean(dims[dim].coordinate?.time) || /^time/i.test(dims[dim].name);
  const placed = geometry.dims.filter((dim) => geometry.dims.length < 3 || !isTime(dim));
  if (placed.length) return placed.toSorted((a, b) => a - b);
  const withRole = (role: string): number => dims.findIndex(({ coordinate }) => coordinate?.role === role);
  const pairs = [["longitude", "latitude"].map(withRole), ["x", "y"].map(withRole)];
  return pairs.find((pair) => !pair.includes(-1))?.toSorted((a, b) => a - b) ?? [];
}

/** The dimension that a step names: by its own name or its coordinate's, as `time` if it is the one time, or by number. */
export function dimNamed({ dims, path }: Field, name: string): number {
  const ways = [
    dims.flatMap((dim, at) => (dim.name === name ? [at] : [])),
    dims.flatMap((dim, at) => (dim.coordinate?.name === name || dim.grouped?.from === name ? [at] : [])),
    dims.flatMap((dim, at) => (name === "time" && dim.coordinate?.time ? [at] : [])),
    dims.flatMap((_, at) => (String(at) === name ? [at] : [])),
  ];
  const found = ways.find(({ length }) => length) ?? [];
  if (found.length === 1) return found[0];
  if (found.length) throw new DataError(`several dimensions of ${path} are ${name}; say ${found.join(" or ")}`);
  const names = dims.map((dim) => dim.name).join(", ");
  throw new DataError(`${path} has no dimension ${name}${names && `; it has ${names}`}`);
}

const meansArea = (field: Field, name: string): boolean =>
  name === AREA && !field.dims.some((dim) => dim.name === AREA);

function dimsNamed(field: Field, name: string): number[] {
  if (!meansArea(field, name)) return [dimNamed(field, name)];
  const dims = areaDims(field);
  if (!dims.length) throw new DataError(`${field.path} has no horizontal positions, so its cells have no areas`);
  return dims;
}

/** The dimensions that a step touches. */
export const dimsOfStep = (field: Field, { over }: ComputeStep): number[] =>
  over.flatMap(({ name }) => dimsNamed(field, name));

export interface Planned {
  recipe: Recipe | undefined;
  /** Into the result, which has the field's rank. It drops the reduced dimensions. */
  index: string | undefined;
  /** The same steps, each with ranges of its own. With `index`, they give the same result. */
  steps: ComputeStep[];
}

/** The text of each place of an index. Only the result's size can tell what a place for a grouped dimension means. */
export function placesOf(index: string | undefined, rank: number): string[] {
  const terms = index?.trim() ? index.replace(/,\s*$/, "").split(",") : [];
  const ellipsis = terms.findIndex((term) => term.trim() === "...");
  if (ellipsis >= 0) terms.splice(ellipsis, 1, ...Array(Math.max(0, rank - terms.length + 1)).fill(":"));
  if (terms.length > rank)
    throw new DataError(`the index has ${terms.length} places, but there are ${rank} dimensions`);
  return Array.from({ length: rank }, (_, dim) => terms[dim]?.trim() ?? ":");
}

/** The recipe for some steps over `field.recipe`, and what becomes of an address's index. */
export function planSteps(field: Field, index: string | undefined, steps: readonly ComputeStep[]): Planned {
  let { recipe } = field;
  if (!steps.length) return { recipe, index, steps: [] };
  if (stepsOf(recipe).length + steps.length > MAX_RECIPE_DEPTH)
    throw new DataError(`a computation may have at most ${MAX_RECIPE_DEPTH} steps`);
  const places = placesOf(index, field.dims.length);
  const reduced = new Set<number>();
  let named = field;
  const ranged: ComputeStep[] = [];
  for (const step of steps) {
    const { op, over, period } = step;
    const touched = dimsOfStep(named, step);
    if (new Set(touched).size < touched.length) throw new DataError("a dimension is named twice");
    const ranges = over.map(({ name, range }) => {
      const dims = dimsNamed(named, name);
      const own = range === undefined ? undefined : placesOf(range, dims.length);
      return dims.map((dim, at) => {
        const label = named.dims[dim].name;
        if (reduced.has(dim)) throw new DataError(`${label} has been reduced already`);
        const range = own?.[at] ?? places[dim];
        if (!range.includes(":"))
          throw new DataError(
            own
              ? `${label}[${range}] is not a range, such as ${label}[0:12]`
              : `the index leaves no dimension ${label} to compute over; give a range there, or :`,
          );
        if (op !== "anomaly" && !(period && own)) places[dim] = period ? ":" : "0";
        return { dim, range };
      });
    });
    const along = ranges.flat();
    ranged.push({
      ...step,
      over: over.map(({ name }, at) => ({ name, range: ranges[at].map(({ range }) => range).join() })),
    });
    const area = over.some(({ name }) => meansArea(named, name));
    const common = { along, ...(period && { period }), ...(area && { area }), ...(recipe && { of: recipe }) };
    recipe = op === "anomaly" ? { by: "anomaly", ...common } : { by: "reduced", op, ...common };
    if (op === "anomaly") continue;
    if (period) named = renamed(named, along[0].dim, period);
    else for (const { dim } of along) reduced.add(dim);
  }
  return { recipe, index: places.join(","), steps: ranged };
}

function renamed(field: Field, dim: number, period: Period): Field {
  const { name } = field.dims[dim];
  return {
    ...field,
    dims: field.dims.with(dim, { ...field.dims[dim], name: period, grouped: { from: name, period } }),
  };
}
