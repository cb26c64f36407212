// What `render` and `explain` both take.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { RenderJob } from "../launch/messages.ts";
import { DPI_LIMITS, MAX_FPS, MAX_SIDE, SCREEN_DPI } from "../launch/outputs.ts";
import type { SavedView } from "../launch/view-file.ts";
import { isViewFile, pathsOf, readViewFile } from "../launch/view-file.ts";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { parseView } from "../plot/view.ts";
import { onSphere } from "../plot/views/choice.ts";
import { type FileOptions, withFormatOption } from "./file-command.ts";
import { checkColorCount, givenSettings, withViewOptions } from "./view-options.ts";

export interface PictureOptions extends FileOptions {
  size?: [number, number];
  bare?: boolean;
  dpi?: number;
  animate?: string;
  fps?: number;
  minus?: string;
  data?: string;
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

function savedViewAt(path: string, { data, minus }: PictureOptions): SavedView {
  try {
    const { view, input } = readViewFile(path);
    const moved = data ? { ...input, path: resolve(data) } : input;
    const found = moved && minus ? { ...moved, other: resolve(minus) } : moved;
    const missing = pathsOf(found).find((own) => !existsSync(own));
    if (missing)
      throw new DataError(
        `its data file ${missing} is not there; name its place with ${missing === found?.path ? "--data" : "--minus"}`,
      );
    return { view, input: found };
  } catch (error) {
    throw new DataError(`${path}: ${messageOf(error)}`);
  }
}

/** The file, the addresses and the view that a parsed command names. */
export function pictureAskedBy(command: Command): Pick<RenderJob, "input" | "addresses" | "view"> {
  const [path, addresses] = command.processedArgs as [string | undefined, string[]];
  const options = command.opts<PictureOptions>();
  const { as, minus, data } = options;
  const saved = path && isViewFile(path) ? savedViewAt(path, options) : undefined;
  if (data && !saved) throw new UsageError("--data is for a .isoview file whose data has moved");
  const given = givenSettings(command);
  const view = parseView({ ...saved?.view, ...given, ...(minus && { difference: true }) });
  if (given.colors) checkColorCount(view);
  const own = saved ? saved.input : path ? { path: resolve(path) } : undefined;
  if (!own && !view.formulas.length && !onSphere(view.view))
    throw new UsageError("name a file to render, or give a --formula or --view sky");
  const input = own && { ...own, ...(as && { as }), ...(minus && { other: resolve(minus) }) };
  return { input, addresses, view };
}

export function withPictureOptions(command: Command): Command {
  withFormatOption(command)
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
    .option("--data <file>", "where the data of a .isoview file is now");
  return withViewOptions(command);
}
