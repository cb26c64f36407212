// The view that a dataset opens with, until the user makes one of it.

import { carriedOver, hasBearings } from "../../src/plot/carry.ts";
import type { View } from "../../src/plot/document/view.ts";
import { NO_FILE } from "../../src/reader/protocol.ts";
import { contextFor } from "./scene-loader.ts";
import { firstView } from "./sketches.ts";
import { getState, type History, keyOf, type NodeRef } from "./store.ts";

/** A dataset that is slower than this to describe opens without the last picture's bearings. */
const PATIENCE_MILLISECONDS = 3000;

/** Every change of a view, and so every view that the user has made, leaves a step to undo or redo. */
export const isUntouched = (history: History | undefined): boolean => !history?.past.length && !history?.future.length;

/** Undefined where the dataset keeps the view that it has, or has nothing to take over. */
export function followingView(node: NodeRef): Promise<View | undefined> | undefined {
  const { histories, lastPlotted } = getState();
  const [before, own] = [lastPlotted, node].map((each) => histories[keyOf(each)]);
  if (node.file === NO_FILE || !before || before === own || !isUntouched(own)) return undefined;
  if (!hasBearings(before.present) && !(own && hasBearings(own.present))) return undefined;
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
  const [from, to] = [before.present, firstView(node)].map((view) => contextFor(view, { signal }));
  // What is wrong with the dataset is said when it is drawn.
  return carriedOver(from, to).catch(() => undefined);
}
