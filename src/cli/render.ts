import type { Command } from "commander";
import { type Renderer, withRenderer } from "../launch/render.ts";
import { UsageError } from "../model/errors.ts";
import { reportWarning } from "./output.ts";
import { renderToFile, withJobOptions } from "./render-job.ts";

const showProgress = (fraction: number): boolean => process.stderr.write(`\r${Math.round(100 * fraction)}%\x1b[K`);

async function renderOne(command: Command, renderer: Renderer): Promise<void> {
  const { isTTY } = process.stderr;
  const warnings = await renderToFile(command, renderer, { onProgress: isTTY ? showProgress : undefined }).finally(
    () => isTTY && process.stderr.write("\r\x1b[K"),
  );
  warnings.forEach(reportWarning);
}

async function render(command: Command): Promise<void> {
  const { batch, ...others } = command.opts<{ batch?: string }>();
  if (batch === undefined) return withRenderer((renderer) => renderOne(command, renderer));
  if (command.args.length || Object.keys(others).some((name) => command.getOptionValueSource(name) === "cli"))
    throw new UsageError("--batch takes no other arguments; give them in each of its lines");
  const { renderBatch } = await import("./batch.ts");
  return withRenderer((renderer) => renderBatch(batch, renderer));
}

export function addRenderCommand(program: Command): void {
  const command = program
    .command("render")
    .description("draw a picture or a movie into a file; needs no display")
    .option("--batch <file>", "draw many: each line is a JSON array of these arguments; - is standard input");
  withJobOptions(command).action(() => render(command));
}
