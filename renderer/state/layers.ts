// Adding, moving and removing the layers of a picture.

import type { Address } from "../../src/model/address.ts";
import { messageOf } from "../../src/model/errors.ts";
import { withDatasetAdded } from "../../src/plot/add-layer.ts";
import { withLayerMoved } from "../../src/plot/edit.ts";
import { withoutLayer } from "../../src/plot/remove-layer.ts";
import { contextFor } from "./scene-loader.ts";
import { type AppState, getState, keyOf, type NodeRef, notify, selectedLineup, setState } from "./store.ts";
import { changeView, select } from "./views.ts";

/** The picture that a dataset can be added to: the one on the stage, or while the graph is there, the one before. */
export function pictureForLayers({ lastPlotted, histories }: AppState): NodeRef | undefined {
  return histories[keyOf(lastPlotted)] && lastPlotted;
}

export async function addLayer(file: number, address: Address): Promise<void> {
  const target = pictureForLayers(getState());
  if (!target) return;
  try {
    const view = await withDatasetAdded(contextFor(getState().histories[keyOf(target)].present, {}), file, address);
    await select(target, false);
    changeView(() => view);
    setState({ chosenLayer: view.layers.length - 1 });
  } catch (error) {
    notify(`${address.path} cannot be a layer of this picture: ${messageOf(error)}`);
  }
}

export function moveLayer(from: number, to: number): void {
  changeView((view) => withLayerMoved(view, from, to));
  setState({ chosenLayer: to });
}

export function removeLayer(removed: number): void {
  const lineup = selectedLineup(getState());
  changeView((view) => withoutLayer(view, lineup, removed));
  setState({ chosenLayer: undefined });
}
