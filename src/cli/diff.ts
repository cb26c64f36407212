import type { Command } from "commander";
import { InvalidArgumentError } from "commander";
import { compareSources } from "../convert/compare.ts";
import { OpenFile } from "../formats/open-file.ts";
import type { NodeDifference } from "../model/comparison.ts";
import { CHANGE_SIGNS, valuesText } from "../model/comparison.ts";
import type { Datum } from "../model/datum.ts";
import { datumJson, numberDatum } from "../model/datum.ts";
import { parseNumber } from "../plot/document/setting.ts";
import type { FileOptions } from "./file-command.ts";
import { blaming, withFile, withFormatOption } from "./file-command.ts";
import { printable } from "./output.ts";

interface DiffOptions extends FileOptions {
  tolerance: number;
  json?: boolean;
}

const MAX_SHOWN_VALUE = 100;

function parseTolerance(text: string): number {
  if (!(parseNumber(text) >= 0)) throw new InvalidArgumentError("It must be a number, 0 or more.");
  return parseNumber(text);
}

function differenceText({ path, change, structure, attributes, values, error }: NodeDifference): string {
  const shown = (datum: Datum | undefined): string => {
    const text = datum === undefined ? "absent" : datumJson(datum);
    return text.length > MAX_SHOWN_VALUE ? `${text.slice(0, MAX_SHOWN_VALUE)}…` : text;
  };
  const details = [
    ...structure.map(({ name, a = "none", b = "none" }) => `${name}: ${a} -> ${b}`),
    ...attributes.map(({ name, a, b }) => `@${name}: ${shown(a)} -> ${shown(b)}`),
    ...(values ? [valuesText(values)] : []),
    ...(error ? [`cannot be compared: ${error}`] : []),
  ];
  return [`${CHANGE_SIGNS[change]} ${path}`, ...details.map((line) => `    ${line}`)]
    .map((line) => `${printable(line)}\n`)
    .join("");
}

export function addDiffCommand(program: Command): void {
  withFormatOption(program.command("diff"))
    .description("print how two files differ in structure, attributes and values; the status is 1 if they do")
    .argument("<a>")
    .argument("<b>")
    .option("--tolerance <size>", "values this close count as equal", parseTolerance, 0)
    .option("--json", "print one JSON object")
    .action(async (first: string, second: string, options: DiffOptions) => {
      const other = new OpenFile(second, options.as);
      try {
        const b = await blaming(second, () => other.source());
        await withFile(first, options, async (file, output) => {
          const differences = await compareSources(await file.source(), b, {
            tolerance: options.tolerance,
            checkpoint: async () => undefined,
          });
          const finite = (_: string, value: unknown): unknown =>
            typeof value === "number" ? numberDatum(value) : value;
          await output.write(
            options.json
              ? `${JSON.stringify({ equal: !differences.length, differences }, finite)}\n`
              : differences.map(differenceText).join(""),
          );
          if (differences.length) process.exitCode = 1;
        });
      } finally {
        await other.close();
      }
    });
}
