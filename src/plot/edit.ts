// Reading and changing a view document. Nothing changes in place.

import type { Address } from "../model/address.ts";
import { UsageError } from "../model/errors.ts";
import { Y_AXIS_SETTINGS } from "./document/settings.ts";
import type { Layer, LayerView, View } from "./document/view.ts";
import { ISOLINES } from "./layers/isolines.ts";
import { OF_PICTURE } from "./settings.ts";
import { DEFAULT_LAYER, MAX_LAYERS } from "./view.ts";
import { isStacked } from "./views/list.ts";

const flattened = new WeakMap<View, LayerView[]>();

const yAxisOf = ({ yRange, yScale, yReverse, yLabel }: Layer): Partial<Layer> => ({ yRange, yScale, yReverse, yLabel });

/** The view as a layer sees it. The same view gives the same object. */
export function settingsOf(view: View, layer = view.lead): LayerView {
  let all = flattened.get(view);
  if (!all) {
    const { version: _, layers, lead, ...picture } = view;
    const sharedY = isStacked(view) ? {} : yAxisOf(layers[lead]);
    all = layers.map((each) => ({ ...picture, ...each, ...sharedY }));
    flattened.set(view, all);
  }
  return all[layer];
}

/** Each setting of `patch` goes where it belongs: to the picture, to `layer`, or to the layer that has its y axis. */
export function edited(view: View, patch: Partial<LayerView>, layer = view.lead): View {
  const next = { ...view };
  for (const [name, value] of Object.entries(patch)) if (name in OF_PICTURE) Object.assign(next, { [name]: value });
  for (const [name, value] of Object.entries(patch)) {
    if (name in OF_PICTURE) continue;
    const owner = name in Y_AXIS_SETTINGS && !isStacked(next) ? view.lead : layer;
    next.layers = next.layers.with(owner, { ...next.layers[owner], [name]: value });
  }
  return next;
}

export const editedEveryLayer = (view: View, patch: Partial<Layer>): View => ({
  ...view,
  layers: view.layers.map((layer) => ({ ...layer, ...patch })),
});

/** One of the lead's file is read by the same rules. */
export function newLayer(view: View, file: number, address: Address, draw = DEFAULT_LAYER.draw): Layer {
  const lead = view.layers[view.lead];
  const { raw, ignore, ordering } = file === lead.file ? lead : DEFAULT_LAYER;
  return { ...DEFAULT_LAYER, file, data: [address], draw, labels: draw === ISOLINES.name, raw, ignore, ordering };
}

export function withLayer(view: View, layer: Layer): View {
  if (view.layers.length >= MAX_LAYERS) throw new UsageError(`a picture may have at most ${MAX_LAYERS} layers`);
  return { ...view, layers: [...view.layers, layer] };
}

export function withLayerMoved(view: View, from: number, to: number): View {
  const order = [...view.layers.keys()].toSpliced(from, 1).toSpliced(to, 0, from);
  return { ...view, layers: order.map((index) => view.layers[index]), lead: order.indexOf(view.lead) };
}

/** Where the lead goes, the first that is left and shown takes over. Undefined where none is left. */
export function withoutLayers(view: View, goes: (layer: Layer, index: number) => boolean): View | undefined {
  const kept = [...view.layers.keys()].filter((index) => !goes(view.layers[index], index));
  if (!kept.length) return undefined;
  const layers = kept.map((index) => view.layers[index]);
  if (kept.includes(view.lead))
    return kept.length === view.layers.length ? view : { ...view, layers, lead: kept.indexOf(view.lead) };
  // The next lead may have other units along its axes.
  return {
    ...view,
    layers,
    lead: Math.max(
      0,
      layers.findIndex(({ hidden }) => !hidden),
    ),
    pick: [],
    xRange: null,
  };
}

/** A stack has a panel for each layer, so each of the lead's datasets becomes one. */
export function withOneDatasetEach(view: View): View {
  const lead = view.layers[view.lead];
  if (lead.data.length < 2) return view;
  return {
    ...view,
    layers: view.layers.toSpliced(view.lead, 1, ...lead.data.map((address) => ({ ...lead, data: [address] }))),
  };
}

/** The numbers of the files that its datasets are in, the lead's first. */
export function filesOf({ layers, lead }: View): number[] {
  return [...new Set([layers[lead], ...layers.filter(({ data }) => data.length)].map(({ file }) => file))];
}

export const withFilesRenumbered = (view: View, numberOf: (file: number) => number): View => ({
  ...view,
  layers: view.layers.map((layer) => ({ ...layer, file: numberOf(layer.file) })),
});
