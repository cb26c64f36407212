// From `render`'s arguments to a file, for a command and for a line of a batch alike.

import { extname, resolve } from "node:path";
import type { Command } from "commander";
import { checkContainer } from "../formats/detect.ts";
import { checkOutput, writeOutput } from "../formats/io/replace-file.ts";
import { Crash, Halt } from "../launch/electron-run.ts";
import { dataPathsOf, type RenderJob } from "../launch/messages.ts";
import type { FigureOptions, Place } from "../launch/outputs.ts";
import { FIGURE_FORMAT_NAMES, isMovie, numberedPath, SCREEN_DPI } from "../launch/outputs.ts";
import { PiecedFile } from "../launch/pieced-file.ts";
import type { Renderer } from "../launch/render.ts";
import { DataError, UsageError } from "../model/errors.ts";
import { blaming } from "./file-command.ts";
import { DEFAULT_SIZE, type PictureOptions, pictureAskedBy, withPictureOptions } from "./picture-options.ts";

const OUTPUT_FLAGS = "-o, --output <file>";
const EXTENSIONS = FIGURE_FORMAT_NAMES.map((name) => `.${name}`).join(", ");

export function withJobOptions(command: Command): Command {
  return withPictureOptions(command.option(OUTPUT_FLAGS, `ending in one of ${EXTENSIONS}`));
}

function outputOf(command: Command): string {
  const { output } = command.opts<{ output?: string }>();
  if (output === undefined) throw new UsageError(`required option '${OUTPUT_FLAGS}' not specified`);
  return output;
}

function figureOptionsOf(output: string, options: PictureOptions): FigureOptions {
  const { bare = false, size: [width, height] = DEFAULT_SIZE, dpi = SCREEN_DPI, animate, fps } = options;
  const format = FIGURE_FORMAT_NAMES.find((name) => extname(output).toLowerCase() === `.${name}`);
  if (!format) throw new UsageError(`${output}: the output must end in one of ${EXTENSIONS}`);
  if (animate !== undefined && format !== "png" && !isMovie(format))
    throw new UsageError("--animate writes a movie, or numbered .png files");
  if (fps && !isMovie(format)) throw new UsageError("--fps is for a .webm or an .mp4 file");
  return { format, width, height, dpi, bare, animate, fps };
}

/** What a parsed `render` command asks for. */
export function jobOf(command: Command): RenderJob {
  return { ...figureOptionsOf(outputOf(command), command.opts()), ...pictureAskedBy(command) };
}

export interface FileHooks {
  onProgress?(fraction: number): void;
  /** Throws if a file of this name must stay as it is. */
  guard?(path: string): void;
  /** Nothing is written before this resolves. */
  turn?: Promise<unknown>;
}

/** Where one job's bytes go. */
class JobOutput {
  /** Its own, which is not the input's. */
  fault: unknown;
  private movie: PiecedFile | undefined;
  private isDropped = false;

  constructor(
    private readonly path: string,
    private readonly inputs: string[],
    private readonly hooks: FileHooks,
  ) {
    checkOutput(path, inputs);
    hooks.guard?.(path);
  }

  async write(bytes: Uint8Array, { frame, at }: Place): Promise<void> {
    await this.hooks.turn;
    if (this.isDropped) return;
    try {
      if (at !== undefined) {
        this.movie ??= new PiecedFile(this.path, this.inputs);
        return await this.movie.write(bytes, at);
      }
      const path = frame === undefined ? this.path : numberedPath(this.path, frame);
      if (frame !== undefined) this.hooks.guard?.(path);
      await writeOutput(path, bytes, this.inputs);
    } catch (error) {
      this.fault = error;
      throw error;
    }
  }

  async finish(): Promise<void> {
    await this.movie?.finish();
  }

  drop(): void {
    this.isDropped = true;
    this.movie?.discard();
  }
}

/** Draws and writes what a parsed command asks for, and resolves with the warnings. */
export async function renderToFile(command: Command, renderer: Renderer, hooks: FileHooks): Promise<string[]> {
  const job = jobOf(command);
  const [path] = command.processedArgs as [string | undefined];
  const output = new JobOutput(outputOf(command), [...dataPathsOf(job), ...(path ? [path] : [])], hooks);
  for (const input of dataPathsOf(job))
    await blaming(path && input === resolve(path) ? path : input, async () => checkContainer(input));
  const sink = { write: output.write.bind(output), onProgress: hooks.onProgress };
  const warnings = await renderer.draw(job, sink).catch((error: Error) => {
    output.drop();
    if (path && (error instanceof DataError || error instanceof Crash)) error.message = `${path}: ${error.message}`;
    throw error instanceof Halt ? error : (output.fault ?? error);
  });
  await output.finish();
  return warnings;
}
