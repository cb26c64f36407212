// What `render` and `explain` both take.

import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { dataPathsOf, type Input, inputsOf, type RenderJob, type SavedView } from "../launch/messages.ts";
import { DPI_LIMITS, MAX_FPS, MAX_SIDE, SCREEN_DPI } from "../launch/outputs.ts";
import { isViewFile, readViewFile } from "../launch/view-file.ts";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { edited, settingsOf } from "../plot/edit.ts";
import { DEFAULT_VIEW } from "../plot/view.ts";
import { spaceNamedBy } from "../plot/views/list.ts";
import { type FileOptions, withFormatOption, withGridOption } from "./file-command.ts";
import {
  inputWith,
  lastText,
  type OptionGroup,
  optionGroups,
  withLayerOptions,
  withLayersOf,
} from "./layer-options.ts";
import { checkColorCount, settingsIn, withViewOptions } from "./view-options.ts";

export interface PictureOptions extends FileOptions {
  size?: [number, number];
  bare?: boolean;
  dpi?: number;
  animate?: string;
  fps?: number;
  data?: string[];
}

export const DEFAULT_SIZE = [1024, 768];

const numberBetween =
  (low: number, high: number) =>
  (text: string): number => {
    if (!(Number(text) >= low && Number(text) <= high))
      throw new InvalidArgumentError(`It must be a number from ${low} to ${high}.`);
    return Number(text);
  };

function parseSize(text: string): [number, number] {
  const sides = /^(\d+)[x×](\d+)$/i.exec(text)?.slice(1).map(Number);
  if (!sides?.every((side) => side >= 1 && side <= MAX_SIDE))
    throw new InvalidArgumentError(`It must be WIDTHxHEIGHT in pixels, each from 1 to ${MAX_SIDE}.`);
  return [sides[0], sides[1]];
}

/** Each moved file stands for the one of its name, or where there is none, for the lead's. */
function withMovedFiles(saved: SavedView, moved: string[]): SavedView {
  const inputs = inputsOf(saved);
  for (const path of moved) {
    const gridded = [...inputs.entries()].filter(([, input]) => basename(input?.grid ?? "") === basename(path));
    for (const [file, input] of gridded) inputs[file] = input && { ...input, grid: resolve(path) };
    if (gridded.length && !inputs.some((input) => basename(input?.path ?? "") === basename(path))) continue;
    const namesakes = [...inputs.keys()].filter((file) => basename(inputs[file]?.path ?? "") === basename(path));
    const file = namesakes.find((namesake) => !existsSync(inputs[namesake]?.path ?? "")) ?? namesakes[0] ?? 0;
    inputs[file] = { ...inputs[file], path: resolve(path) };
  }
  const [input, ...others] = inputs;
  return { ...saved, input, ...(saved.others && { others: others as Input[] }) };
}

function savedViewAt(path: string, moved: string[], lead: OptionGroup): SavedView {
  try {
    const stored = withMovedFiles(readViewFile(path), moved);
    const saved = { ...stored, input: stored.input && inputWith(stored.input, lead) };
    const grid = inputsOf(saved).find((input) => input?.grid && !existsSync(input.grid))?.grid;
    if (grid) throw new DataError(`its grid file ${grid} is not there; name its place with --data`);
    const missing = dataPathsOf(saved).find((dataPath) => !existsSync(dataPath));
    const isSecond = inputsOf(saved).every((input) => input?.path !== missing);
    if (missing)
      throw new DataError(
        `its data file ${missing} is not there; name its place with ${isSecond ? "--minus" : "--data"}`,
      );
    return saved;
  } catch (error) {
    throw new DataError(`${path}: ${messageOf(error)}`);
  }
}

/** The files, the addresses and the view that a parsed command names. */
export function pictureAskedBy(command: Command): SavedView & Pick<RenderJob, "addresses"> {
  const [path, addresses] = command.processedArgs as [string | undefined, string[]];
  const { data: moved = [] } = command.opts<PictureOptions>();
  const [lead, ...layers] = optionGroups(command);
  const isSaved = path !== undefined && isViewFile(path);
  if (moved.length && !isSaved) throw new UsageError("--data is for a .isoview file whose data has moved");
  const base: SavedView = isSaved
    ? savedViewAt(path, moved, lead)
    : { view: DEFAULT_VIEW, input: path ? inputWith({ path: resolve(path) }, lead) : undefined };
  const given = settingsIn(lead.uses);
  const compute = [...settingsOf(base.view).compute, ...(given.compute ?? [])];
  const view = edited(base.view, { ...given, compute, ...(lastText(lead, "minus") && { difference: true }) });
  const settings = settingsOf(view);
  if (given.colors) checkColorCount(settings);
  if (!base.input && !settings.formulas.length && spaceNamedBy(view) !== "sphere")
    throw new UsageError("name a file to render, or give a --formula or --view sky");
  if (!base.input && lastText(lead, "grid-file") !== undefined)
    throw new UsageError("--grid-file needs a data file to place");
  return { ...withLayersOf({ ...base, view }, layers), addresses };
}

export function withPictureOptions(command: Command): Command {
  withGridOption(withFormatOption(command))
    .argument("[file]", "a data file, or a .isoview file")
    .argument("[address...]", "what to plot: a line or a panel for each")
    .option("--size <WxH>", `in pixels (default: ${DEFAULT_SIZE.join("x")})`, parseSize)
    .option(
      "--dpi <n>",
      `pixels to the inch; text and lines grow with it (default: ${SCREEN_DPI})`,
      numberBetween(DPI_LIMITS[0], DPI_LIMITS[1]),
    )
    .option("--bare", "the data alone, on a transparent ground: no margin, axes or legend")
    .option(
      "--animate <dimension>",
      "what a movie steps through (default: time); with .png, write a numbered file for each step",
    )
    .option("--fps <n>", "a movie's frames a second", numberBetween(0.1, MAX_FPS))
    .option("--minus <file>", "plot the difference from the same datasets in this file")
    .option(
      "--data <file>",
      "where a data or grid file of a .isoview file is now; may repeat",
      (path, earlier: string[] = []) => [...earlier, path],
    );
  return withViewOptions(withLayerOptions(command));
}
