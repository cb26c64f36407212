// A step without a range takes it from the address's index, which a slider or a movie is about to change.

import { layerContext, type ViewContext } from "./data/cache/context.ts";
import { openField } from "./data/subject/opened-field.ts";
import { recipesOf } from "./document/formulas.ts";
import type { Layer, View } from "./document/view.ts";
import { settingsOf } from "./edit.ts";
import { faultOf } from "./lineup.ts";

async function layerWithOwnRanges(whole: ViewContext, index: number): Promise<Layer> {
  const layer = whole.view.layers[index];
  if (!layer.compute.length || !layer.data.length) return layer;
  const view = settingsOf(whole.view, index);
  const context = layerContext(whole, view);
  const opened = await Promise.all(layer.data.map((address) => openField(context, address, recipesOf(view)[0])));
  const steps = opened.map(({ computed = [] }) => computed.map(({ step }) => step));
  // Panels that each have a range of their own cannot share one list.
  if (new Set(steps.map((list) => JSON.stringify(list))).size > 1) return layer;
  const data = layer.data.map((address, at) => ({ ...address, index: opened[at].address.index }));
  return { ...layer, compute: steps[0], data };
}

/** The same picture, with each index picking from the result of its layer's steps. */
export async function withOwnRanges(context: ViewContext): Promise<View> {
  const { view } = context;
  if (view.layers.every(({ compute }) => !compute.length)) return view;
  // A fault is reported by the load that follows.
  const layers = view.layers.map(
    async (layer, index) => (await layerWithOwnRanges(context, index).catch((error) => void faultOf(error))) ?? layer,
  );
  return { ...view, layers: await Promise.all(layers) };
}
