import { type Command, Option } from "commander";
import type { ComputeOption, ComputeStep } from "../model/computing.ts";

export interface ComputeOptions {
  compute?: ComputeStep[];
}

const OPTIONS: Record<ComputeOption, [value: string, help: string]> = {
  reduce: ["op:dims", "mean, min, max, sum, std, median, count or trend over dimensions, area or time.month"],
  anomaly: ["dims", "each value less the mean over dimensions, area or time.month"],
};

/** Both options add to `compute`, in the order given. The parser is loaded only for them, which keeps a start short. */
export function withComputeOptions(command: Command, conflicts: string[]): Command {
  const given: [ComputeOption, string][] = [];
  for (const name of ["reduce", "anomaly"] as const) {
    const [value, help] = OPTIONS[name];
    command.addOption(new Option(`--${name} <${value}>`, help).conflicts(conflicts));
    command.on(`option:${name}`, (text: string) => given.push([name, text]));
  }
  return command.hook("preAction", async () => {
    if (!given.length) return;
    const { parseStep } = await import("../model/computing.ts");
    command.setOptionValue(
      "compute",
      given.map(([name, text]) => parseStep(name, text)),
    );
  });
}
