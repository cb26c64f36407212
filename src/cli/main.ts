import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { messageOf, UsageError } from "../model/errors.ts";
import { reportError } from "./output.ts";
import { addWindowCommand } from "./window.ts";

const STATUS = { fault: 1, usage: 2 };

type AddCommand = (program: Command) => void;

/** Loading a command takes longer than most runs of it, so each is imported only where it is needed. */
const COMMANDS: Record<string, () => Promise<AddCommand>> = {
  info: async () => (await import("./info.ts")).addInfoCommand,
  read: async () => (await import("./read.ts")).addReadCommand,
  render: async () => (await import("./render.ts")).addRenderCommand,
  explain: async () => (await import("./explain.ts")).addExplainCommand,
  convert: async () => (await import("./convert.ts")).addConvertCommand,
  diff: async () => (await import("./diff.ts")).addDiffCommand,
  "rise-set": async () => (await import("./rise-set.ts")).addRiseSetCommand,
};

/** The commands that these arguments may run, or list. */
function commandsFor(args: string[]): string[] {
  const names = Object.keys(COMMANDS);
  if (names.includes(args[0])) return [args[0]];
  return args.includes("--help") || args.includes("-h") ? names : names.filter((name) => args.includes(name));
}

async function createProgram(args: string[]): Promise<Command> {
  const program = new Command("isopleth")
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        reportError(
          text
            .replace(/^error: /, "")
            .trim()
            .replaceAll("\n", " "),
        ),
    });
  for (const add of await Promise.all(commandsFor(args).map((name) => COMMANDS[name]()))) add(program);
  addWindowCommand(program);
  return program;
}

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") reportError(`cannot write the output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : STATUS.fault);
});

const args = process.argv.slice(2);
const renderer = args[0] === "render" ? (await import("../launch/render.ts")).startEarly(args) : undefined;
try {
  await (await createProgram(args)).parseAsync(args, { from: "user" });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : STATUS.usage;
  else {
    reportError(messageOf(error));
    process.exitCode = error instanceof UsageError ? STATUS.usage : STATUS.fault;
  }
}
await renderer?.close();
