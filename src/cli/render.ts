import { extname, resolve } from "node:path";
import type { Command } from "commander";
import { checkContainer } from "../formats/detect.ts";
import { checkOutput, writeOutput } from "../formats/io/replace-file.ts";
import type { RenderJob } from "../launch/messages.ts";
import type { FigureOptions } from "../launch/outputs.ts";
import { FIGURE_FORMAT_NAMES, isMovie, SCREEN_DPI } from "../launch/outputs.ts";
import { renderInElectron } from "../launch/render.ts";
import { dataPathsOf } from "../launch/view-file.ts";
import { UsageError } from "../model/errors.ts";
import { blaming } from "./file-command.ts";
import { reportWarning } from "./output.ts";
import { DEFAULT_SIZE, type PictureOptions, pictureAskedBy, withPictureOptions } from "./picture-options.ts";

interface RenderOptions extends PictureOptions {
  output: string;
}

const EXTENSIONS = FIGURE_FORMAT_NAMES.map((name) => `.${name}`).join(", ");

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
  const options = command.opts<RenderOptions>();
  const figure = figureOptionsOf(options);
  const numbered = figure.format === "png" && figure.animate !== undefined ? resolve(options.output) : undefined;
  return { ...figure, ...pictureAskedBy(command), numbered };
}

const showProgress = (fraction: number): boolean => process.stderr.write(`\r${Math.round(100 * fraction)}%\x1b[K`);

async function render(
  path: string | undefined,
  _: string[],
  { output }: RenderOptions,
  command: Command,
): Promise<void> {
  const job = jobOf(command);
  const inputs = [...dataPathsOf(job), ...(path ? [path] : [])];
  checkOutput(output, inputs);
  for (const input of dataPathsOf(job))
    await blaming(path && input === resolve(path) ? path : input, async () => checkContainer(input));
  const warnings: string[] = [];
  const bytes = await blaming(path, async () => {
    const [outcome] = await renderInElectron([job], process.stderr.isTTY ? showProgress : undefined, (text) =>
      warnings.push(text),
    );
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
    if (outcome instanceof Error) throw outcome;
    return outcome;
  });
  warnings.forEach(reportWarning);
  if (!job.numbered) await writeOutput(output, bytes, inputs);
}

export function addRenderCommand(program: Command): void {
  const command = program
    .command("render")
    .description("draw a picture or a movie into a file; needs no display")
    .requiredOption("-o, --output <file>", `ending in one of ${EXTENSIONS}`);
  withPictureOptions(command).action(render);
}
