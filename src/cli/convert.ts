import type { Command } from "commander";
import { Option } from "commander";
import type { Conversion } from "../convert/convert.ts";
import { convert } from "../convert/convert.ts";
import { ignoring } from "../model/ignoring.ts";
import { commandLineText } from "../model/note.ts";
import { cancelledBy } from "../model/source.ts";
import type { TargetName } from "../model/targets.ts";
import { COMPRESSIONS, TARGET_NAMES } from "../model/targets.ts";
import { Task } from "../reader/requests/task.ts";
import { wholeNumbers } from "./arguments.ts";
import { type ComputeOptions, withComputeOptions } from "./compute-options.ts";
import type { FileOptions, IgnoreOptions } from "./file-command.ts";
import { withFile, withFormatOption, withGridOption, withIgnoreOption } from "./file-command.ts";
import { reportWarning } from "./output.ts";

interface ConvertOptions extends FileOptions, IgnoreOptions, ComputeOptions {
  to?: TargetName;
  append?: boolean;
  overwrite?: boolean;
  compress?: Conversion["compression"];
  chunks?: number[];
  raw?: boolean;
}

/** A signal cancels the task, so that the temporary file is removed. */
function interruptibleTask(): Task {
  const task = new Task(() => undefined);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => task.cancel());
  return task;
}

export function addConvertCommand(program: Command): void {
  const command = withIgnoreOption(withGridOption(withFormatOption(program.command("convert"))));
  withComputeOptions(command, ["raw"])
    .description("write a file, some datasets or a slice in another format")
    .argument("<in>")
    .argument("<out>")
    .argument("[address...]", "what to write, with its coordinates (default: everything)")
    .addOption(new Option("--to <format>", "the format, where the extension does not say").choices(TARGET_NAMES))
    .addOption(new Option("--append", "add to the output").conflicts("overwrite"))
    .option("--overwrite", "replace the output")
    .addOption(
      new Option(
        "--compress <method>",
        "gzip (with shuffle), or for CDF also rle (default: gzip where the input is compressed)",
      ).choices(COMPRESSIONS),
    )
    .option("--chunks <sizes>", "the chunk shape, for datasets of that many dimensions", wholeNumbers)
    .option("--raw", "for CSV and NPY: stored values, not decoded ones")
    .action((input: string, output: string, addresses: string[], options: ConvertOptions) =>
      withFile(input, options, async (file) => {
        const { to, append, overwrite, compress, chunks, raw, compute } = options;
        const task = interruptibleTask();
        const existing = append ? "append" : overwrite ? "overwrite" : undefined;
        const source = cancelledBy(await file.source(), task.signal);
        await convert(ignoring(source, options.ignore ?? []), input, output, {
          addresses,
          to,
          existing,
          compression: compress,
          chunks,
          raw,
          compute,
          warn: (note) => reportWarning(commandLineText(note)),
          checkpoint: (fraction) => task.checkpoint(fraction),
        });
      }),
    );
}
