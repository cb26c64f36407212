// The changes to a view that the menus of reductions make. Each step that they write has ranges of its own.

import { AREA, areaDims, type ComputeStep, placesOf } from "../model/computing.ts";
import type { Field, Role } from "../model/field.ts";
import { stepsOf } from "../model/recipe.ts";
import type { LayerSubjects } from "./data/layer-data.ts";
import { dimKey, heldDims, plottedDims } from "./data/subject/plan.ts";
import type { Subject } from "./data/subject/subject.ts";
import type { LayerView, View } from "./document/view.ts";
import { edited } from "./edit.ts";
import { DEFAULT_LAYER, DEFAULT_VIEW } from "./view.ts";
import type { Lineup } from "./views/common/scene.ts";
import { isStacked } from "./views/list.ts";

export type Operation = Omit<ComputeStep, "over">;
/** A dimension, or the horizontal ones together. */
export type Over = number | typeof AREA;

/** A common picture: the mean over something, along these dimensions, with the others held where they are. */
export interface Shortcut {
  title: string;
  over: Over;
  along: number[];
}

/** Their results lie among the values, so the colours that the user set still serve. */
const AMONG_THE_VALUES = ["mean", "min", "max", "median"];

const { xRange, xScale, xLabel, center, zoom, shift } = DEFAULT_VIEW;
const { xDim, yDim, coords, xData, yData, yRange, yScale, yLabel, levels, valueRange, valueScale } = DEFAULT_LAYER;

/** A lineup's indices mean nothing for a view with other steps. */
export const computesAlike = (view: View, { layers }: Lineup): boolean =>
  layers.every((layer) => computesLike(view, layer));

export const computesLike = ({ layers }: View, { view, index }: LayerSubjects): boolean =>
  JSON.stringify(view.compute) === JSON.stringify(layers[index]?.compute);

/** The dimensions that may be reduced. Those of a table that only pictures make of a list are not the dataset's. */
export function reducibleDims({ field, sweep }: Subject): number[] {
  const isRegrouped = field.regrouped || stepsOf(field.recipe).some(({ by }) => ["ragged", "ungathered"].includes(by));
  if (!field.numeric || field.time || field.image || field.unfolded || sweep || isRegrouped) return [];
  return [...field.shape.keys()].filter((dim) => field.shape[dim] > 1);
}

export function offersComputing({ subjects: [subject] }: LayerSubjects): boolean {
  return Boolean(subject && (subject.computed || reducibleDims(subject).length));
}

export function hasArea(subject: Subject): boolean {
  const [dims, reducible] = [areaDims(subject.field), reducibleDims(subject)];
  return dims.length > 0 && dims.every((dim) => reducible.includes(dim));
}

const dimsOver = (field: Field, over: Over): number[] => (over === AREA ? areaDims(field) : [over]);

export function shortcutsFor(subject: Subject): Shortcut[] {
  const { dims } = subject.field;
  const [lon, lat, level, time] = (["longitude", "latitude", "vertical", "time"] satisfies Role[]).map((role) =>
    reducibleDims(subject).find((dim) => dims[dim].coordinate?.role === role),
  );
  const area: Over | undefined = hasArea(subject) ? AREA : undefined;
  const all = [
    { title: "Zonal mean against height", over: lon, along: [level, lat] },
    { title: "Zonal mean, as a line", over: lon, along: [lat] },
    { title: "Hovmöller diagram of time and latitude", over: lon, along: [time, lat] },
    { title: "Hovmöller diagram of time and longitude", over: lat, along: [time, lon] },
    { title: "Area mean through time", over: area, along: [time] },
    { title: "Area mean against height", over: area, along: [level] },
  ];
  return all.filter((each): each is Shortcut => each.over !== undefined && !each.along.includes(undefined));
}

/** `places` has the new text for some places of the first dataset's index. The layer's other datasets go by the dimensions' names. */
function withSteps(
  view: View,
  { index, subjects }: LayerSubjects,
  compute: ComputeStep[],
  places: Map<number, string>,
  newAxes: boolean,
): View {
  const layer = view.layers[index];
  const { dims } = subjects[0].field;
  const data = layer.data.map((address, at) => {
    const { field } = subjects[(at * subjects.length) / layer.data.length] ?? subjects[0];
    const placeOf = (dim: number): string | undefined =>
      places.get(at ? dims.findIndex(({ name }) => name === field.dims[dim].name) : dim);
    const terms = placesOf(address.index, field.dims.length).map((term, dim) => placeOf(dim) ?? term);
    return { ...address, index: terms.join() };
  });
  const meaningOf = (steps: ComputeStep[]): string =>
    steps.flatMap(({ op }) => (AMONG_THE_VALUES.includes(op) ? [] : op)).join();
  const leads = index === view.lead;
  const ofPicture = { view: null, xRange, xScale, xLabel, center, zoom, shift, yRange, yScale, yLabel };
  const patch: Partial<LayerView> = {
    compute,
    data,
    ...(leads && { pick: [] }),
    ...(meaningOf(compute) !== meaningOf(layer.compute) && { levels, valueRange, valueScale }),
    ...(newAxes && { xDim, yDim, coords, xData, yData, vectors: "none" }),
    ...(newAxes && leads && !isStacked(view) && ofPicture),
  };
  return edited(view, patch, index);
}

/** Adds a step over all of a dimension that is held, or over as much of it as is plotted. */
export function withStep(view: View, layer: LayerSubjects, operation: Operation, over: Over, along?: number[]): View {
  const [{ field, plan, needs }] = layer.subjects;
  const dims = dimsOver(field, over);
  const { compute, data } = view.layers[layer.index];
  const before = placesOf(data[0].index, field.dims.length);
  const range = dims.map((dim) => (before[dim].includes(":") ? before[dim] : ":")).join();
  const steps = [...compute, { ...operation, over: [{ name: over === AREA ? AREA : dimKey(field, over), range }] }];
  if (operation.op === "anomaly") return withSteps(view, layer, steps, new Map(), false);

  const plotted = plottedDims(plan);
  const held = heldDims(field, plan, needs).filter((dim) => !dims.includes(dim) && field.shape[dim] > 1);
  const places = new Map(dims.map((dim) => [dim, operation.period ? ":" : "0"]));
  const takesAxis = dims.some((dim) => plotted.includes(dim));
  if (takesAxis || along) {
    const left = plotted.filter((dim) => operation.period || !dims.includes(dim));
    // Where no axis is left, the first slider becomes one.
    const axes = along ?? (left.length ? left : held.slice(0, 1));
    for (const dim of [...held, ...left]) {
      if (!axes.includes(dim)) places.set(dim, String(plan.picks[dim].start));
      else if (!plotted.includes(dim)) places.set(dim, ":");
    }
  } else if (operation.period) places.set(dims[0], layer.index === view.lead ? "0" : ":");
  return withSteps(view, layer, steps, places, takesAxis || along !== undefined);
}

/** Takes out a step, and the later ones over its dimensions where it had regrouped those. */
export function withoutStep(view: View, layer: LayerSubjects, at: number): View {
  const [{ computed = [], plan, needs }] = layer.subjects;
  const { compute } = view.layers[layer.index];
  const { step, dims } = computed[at];
  if (step.op === "anomaly") return withSteps(view, layer, compute.toSpliced(at, 1), new Map(), false);
  const dependsOnIt = (other: number): boolean => other >= at && computed[other].dims.some((dim) => dims.includes(dim));
  const kept = compute.filter((_, other) => !dependsOnIt(other));
  const plotted = plottedDims(plan);
  // On a map or a section, a time comes back as a slider.
  const isSlider = needs.form === "field" && !dims.some((dim) => plotted.includes(dim)) && hasArea(layer.subjects[0]);
  const place = isSlider && layer.index === view.lead ? "0" : ":";
  return withSteps(view, layer, kept, new Map(dims.map((dim) => [dim, place])), !isSlider);
}

/** Another operation, or another range, in place of a step's own. */
export function withStepChanged(view: View, layer: LayerSubjects, at: number, change: Partial<ComputeStep>): View {
  const [{ computed = [], field }] = layer.subjects;
  const { compute, data } = view.layers[layer.index];
  const { step, dims } = computed[at];
  // Another range may have fewer years.
  const isHeld = !placesOf(data[0].index, field.dims.length)[dims[0]].includes(":");
  const hasOtherYears = change.over && step.op !== "anomaly" && step.period === "year";
  const places = new Map(hasOtherYears ? [[dims[0], isHeld ? "0" : ":"]] : []);
  return withSteps(view, layer, compute.with(at, { ...compute[at], ...change }), places, false);
}
