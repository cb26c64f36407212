import { existsSync, writeFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { checkContainer } from "../formats/detect.ts";
import { checkOutput, replaceFile } from "../formats/io/replace-file.ts";
import type { RenderJob } from "../launch/messages.ts";
import type { FigureOptions } from "../launch/outputs.ts";
import { DPI_LIMITS, FIGURE_FORMAT_NAMES, isMovie, MAX_FPS, MAX_SIDE, SCREEN_DPI } from "../launch/outputs.ts";
import { renderInElectron } from "../launch/render.ts";
import type { SavedView } from "../launch/view-file.ts";
import { isViewFile, pathsOf, readViewFile } from "../launch/view-file.ts";
import { DataError, messageOf, UsageError } from "../model/errors.ts";
import { parseView } from "../plot/view/document.ts";
import { onSphere } from "../plot/view/kinds.ts";
import { blaming, type FileOptions, withFormatOption } from "./file-command.ts";
import { checkColorCount, givenSettings, withViewOptions } from "./view-options.ts";

interface RenderOptions extends FileOptions {
  output: string;
  size?: [number, number];
  bare?: boolean;
  dpi?: number;
  animate?: string;
  fps?: number;
  minus?: string;
  data?: string;
}

const DEFAULT_SIZE = [1024, 768];
const EXTENSIONS = FIGURE_FORMAT_NAMES.map((name) => `.${name}`).join(", ");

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

function savedViewAt(path: string, { data, minus }: RenderOptions): SavedView {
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

function figureOptionsOf(options: RenderOptions): FigureOptions {
  const { output, bare = false, size: [width, height] = DEFAULT_SIZE, dpi = SCREEN_DPI, animate, fps } = options;
  const format = FIGURE_FORMAT_NAMES.find((name) => extname(output).toLowerCase() === `.${name}`);
  if (!format) throw new UsageError(`${output}: the output must end in one of ${EXTENSIONS}`);
  if (animate !== undefined && format !== "png" && !isMovie(format))
    throw new UsageError("--animate writes a movie, or numbered .png files");
  if (fps && !isMovie(format)) throw new UsageError("--fps is for a .webm or an .mp4 file");
  return { format, width, height, dpi, bare, animate, fps };
}

/** What a parsed `render` command asks for. */
export function jobOf(command: Command): RenderJob {
  const [path, addresses] = command.processedArgs as [string | undefined, string[]];
  const options = command.opts<RenderOptions>();
  const { output, as, minus, data } = options;
  const figure = figureOptionsOf(options);
  const saved = path && isViewFile(path) ? savedViewAt(path, options) : undefined;
  if (data && !saved) throw new UsageError("--data is for a .isoview file whose data has moved");
  const given = givenSettings(command);
  const view = parseView({ ...saved?.view, ...given, ...(minus && { difference: true }) });
  if (given.colors) checkColorCount(view);
  const own = saved ? saved.input : path ? { path: resolve(path) } : undefined;
  if (!own && !view.formulas.length && !onSphere(view.view))
    throw new UsageError("name a file to render, or give a --formula or --view sky");
  const input = own && { ...own, ...(as && { as }), ...(minus && { other: resolve(minus) }) };
  return {
    ...figure,
    input,
    addresses,
    view,
    numbered: figure.format === "png" && figure.animate !== undefined ? resolve(output) : undefined,
  };
}

const showProgress = (fraction: number): boolean => process.stderr.write(`\r${Math.round(100 * fraction)}%\x1b[K`);

async function render(
  path: string | undefined,
  _: string[],
  { output }: RenderOptions,
  command: Command,
): Promise<void> {
  const job = jobOf(command);
  checkOutput(output, [...pathsOf(job.input), ...(path ? [path] : [])]);
  for (const own of pathsOf(job.input))
    await blaming(path && own === resolve(path) ? path : own, async () => checkContainer(own));
  const bytes = await blaming(path, async () => {
    const [outcome] = await renderInElectron([job], process.stderr.isTTY ? showProgress : undefined);
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
    if (outcome instanceof Error) throw outcome;
    return outcome;
  });
  if (!job.numbered) await replaceFile(output, (temporary) => writeFileSync(temporary, bytes));
}

export function addRenderCommand(program: Command): void {
  const command = withFormatOption(program.command("render"))
    .description("draw a picture or a movie into a file; needs no display")
    .argument("[file]", "a data file, or a .isoview file")
    .argument("[address...]", "what to plot: a line or a panel for each")
    .requiredOption("-o, --output <file>", `ending in one of ${EXTENSIONS}`)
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
  withViewOptions(command).action(render);
}
