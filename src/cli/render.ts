import { writeFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { checkContainer } from "../formats/detect.ts";
import { checkOutput, replaceFile } from "../formats/io/replace-file.ts";
import type { RenderJob } from "../launch/messages.ts";
import { renderInElectron } from "../launch/render.ts";
import { UsageError } from "../model/errors.ts";
import { parseView } from "../plot/view/document.ts";
import { onSphere } from "../plot/view/kinds.ts";
import { blaming, type FileOptions, withFormatOption } from "./file-command.ts";
import { checkColorCount, givenSettings, withViewOptions } from "./view-options.ts";

interface RenderOptions extends FileOptions {
  output: string;
  size?: [number, number];
  bare?: boolean;
}

const DEFAULT_SIZE = [1024, 768];
const MAX_SIDE = 8192;

function parseSize(text: string): [number, number] {
  const sides = /^(\d+)[x×](\d+)$/i.exec(text)?.slice(1).map(Number);
  if (!sides?.every((side) => side >= 1 && side <= MAX_SIDE))
    throw new InvalidArgumentError(`It must be WIDTHxHEIGHT in pixels, each from 1 to ${MAX_SIDE}.`);
  return [sides[0], sides[1]];
}

/** What a parsed `render` command asks for. */
export function jobOf(command: Command): RenderJob {
  const [path, addresses] = command.processedArgs as [string | undefined, string[]];
  const { output, as, bare = false, size: [width, height] = DEFAULT_SIZE } = command.opts<RenderOptions>();
  if (extname(output).toLowerCase() !== ".png") throw new UsageError(`${output}: the output must be a .png file`);
  const view = parseView(givenSettings(command));
  checkColorCount(view);
  if (!path && !view.formulas.length && !onSphere(view.view))
    throw new UsageError("name a file to render, or give a --formula or --view sky");
  return { input: path ? { path: resolve(path), as } : undefined, addresses, view, width, height, bare };
}

async function render(
  path: string | undefined,
  _: string[],
  { output }: RenderOptions,
  command: Command,
): Promise<void> {
  const job = jobOf(command);
  checkOutput(output, path ? [path] : []);
  const bytes = await blaming(path, async () => {
    if (path) checkContainer(path);
    const [outcome] = await renderInElectron([job]);
    if (outcome instanceof Error) throw outcome;
    return outcome;
  });
  await replaceFile(output, (temporary) => writeFileSync(temporary, bytes));
}

export function addRenderCommand(program: Command): void {
  const command = withFormatOption(program.command("render"))
    .description("draw a picture into a file; needs no display")
    .argument("[file]")
    .argument("[address...]", "what to plot: a line or a panel for each")
    .requiredOption("-o, --output <file>", "a .png file")
    .option("--size <WxH>", `in pixels (default: ${DEFAULT_SIZE.join("x")})`, parseSize)
    .option("--bare", "the data alone, on a transparent ground: no margin, axes or legend");
  withViewOptions(command).action(render);
}
