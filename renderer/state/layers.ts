// Adding, moving and removing the layers of a picture.

import type { Address } from "../../src/model/address.ts";
import { messageOf } from "../../src/model/errors.ts";
import { withDatasetAdded } from "../../src/plot/add-layer.ts";
import { edited, withLayerMoved, withoutLayers } from "../../src/plot/edit.ts";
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

/** The layer that takes over from the lead stays on the slice that it had followed it to. */
export function removeLayer(removed: number): void {
  const lineup = selectedLineup(getState());
  changeView((view) => {
    const rest = withoutLayers(view, (_, index) => index === removed) ?? view;
    if (removed !== view.lead || rest === view) return rest;
    const heir = rest.lead < removed ? rest.lead : rest.lead + 1;
    const address = lineup?.layers[heir]?.subjects[0]?.address;
    return address ? edited(rest, { data: [{ ...view.layers[heir].data[0], index: address.index }] }) : rest;
  });
  setState({ chosenLayer: undefined });
}
