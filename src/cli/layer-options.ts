// The options that add layers. Those of a layer's settings that follow a --layer are that layer's.

import { resolve } from "node:path";
import type { Command } from "commander";
import type { Input, SavedView } from "../launch/messages.ts";
import { UsageError } from "../model/errors.ts";
import type { FormatName } from "../model/source.ts";
import { Y_AXIS_SETTINGS } from "../plot/document/settings.ts";
import type { Layer, View } from "../plot/document/view.ts";
import { newLayer, withLayer, withLayerMoved } from "../plot/edit.ts";
import { ISOLINES } from "../plot/layers/isolines.ts";
import { flagOf, OF_PICTURE, type SettingName } from "../plot/settings.ts";
import { DEFAULT_LAYER } from "../plot/view.ts";
import { isStacked } from "../plot/views/list.ts";
import { checkColorCount, type Given, recordUses, settingsIn, usesOf } from "./view-options.ts";

const OF_A_FILE = ["file", "as", "minus", "grid-file"];

/** The lead, or a layer, as the command line gives it. */
export interface OptionGroup {
  /** The option that began it; none for the lead. */
  opening?: Given;
  uses: Given[];
}

export function withLayerOptions(command: Command): Command {
  command
    .option("--overlay <address>", "another dataset as labelled isolines over the first, from any grid; may repeat")
    .option(
      "--layer <address>",
      "begin another layer: the options for data and style that follow are its own; may repeat",
    )
    .option("--file <file>", "after --layer: the file that holds it")
    .option("--under", "after --layer: draw it beneath the first dataset, or in a stack above it");
  for (const name of ["overlay", "layer", "under", ...OF_A_FILE]) recordUses(command, name);
  return command;
}

/** The lead's comes first, and has the picture's settings too. */
export function optionGroups(command: Command): OptionGroup[] {
  const groups: OptionGroup[] = [{ uses: [] }];
  let [open] = groups;
  for (const use of usesOf(command)) {
    if (use.name === "layer" || use.name === "overlay") {
      groups.push({ opening: use, uses: [] });
      if (use.name === "layer") open = groups[groups.length - 1];
    } else if (!open.opening && (use.name === "file" || use.name === "under"))
      throw new UsageError(`--${use.name} belongs after a --layer`);
    else (use.name in OF_PICTURE ? groups[0] : open).uses.push(use);
  }
  return groups;
}

export const lastText = ({ uses }: OptionGroup, name: string): string | undefined =>
  uses.findLast((use) => use.name === name)?.text;

/** `input` with the format, the second file and the grid that a group gives. */
export function inputWith(input: Input, group: OptionGroup): Input {
  const [as, minus, grid] = ["as", "minus", "grid-file"].map((name) => lastText(group, name));
  return {
    ...input,
    ...(as && { as: as as FormatName }),
    ...(minus && { other: resolve(minus) }),
    ...(grid && { grid: resolve(grid) }),
  };
}

/** The number of a layer's file, which is added to the others if it is new. */
function fileOf(group: OptionGroup, { input }: SavedView, others: Input[]): number {
  const path = lastText(group, "file");
  const base = path ? { path: resolve(path) } : input;
  if (!base) throw new UsageError(`--${group.opening?.name} ${group.opening?.text} needs a file that holds it`);
  const wanted = inputWith(base, group);
  const isWanted = (known: Input | undefined): boolean =>
    known?.path === wanted.path && known.as === wanted.as && known.other === wanted.other && known.grid === wanted.grid;
  const known = [input, ...others].findIndex(isWanted);
  return known < 0 ? others.push(wanted) : known;
}

function layerOf(group: OptionGroup, view: View, file: number): Layer {
  const { name, text = "" } = group.opening ?? {};
  if (name === "overlay") return newLayer(view, file, { path: text }, ISOLINES.name);
  const settings = settingsIn(group.uses);
  const ofAxis = group.uses.find((use) => use.name in Y_AXIS_SETTINGS);
  if (ofAxis && !isStacked(view))
    throw new UsageError(
      `${flagOf(ofAxis.name as SettingName)} is the first dataset's, but in a stack; give it before --layer`,
    );
  const difference = lastText(group, "minus") !== undefined;
  const layer = { ...DEFAULT_LAYER, file, data: text ? [{ path: text }] : [], difference, ...settings };
  if (!text && !layer.formulas.length) throw new UsageError("a --layer without an address needs a --formula");
  checkColorCount(layer);
  return layer;
}

export function withLayersOf(saved: SavedView, groups: OptionGroup[]): SavedView {
  const others = [...(saved.others ?? [])];
  let { view } = saved;
  for (const group of groups) {
    const needsFile = group.opening?.text || group.opening?.name === "overlay";
    view = withLayer(view, layerOf(group, view, needsFile ? fileOf(group, saved, others) : 0));
    if (group.uses.some(({ name }) => name === "under")) view = withLayerMoved(view, view.layers.length - 1, view.lead);
  }
  return { ...saved, view, ...(others.length > 0 && { others }) };
}
