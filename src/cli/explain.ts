import { basename } from "node:path";
import type { Command } from "commander";
import { isByValue } from "../by-value/terms.ts";
import { openInput } from "../conventions/gridded-file.ts";
import { inputsOf } from "../launch/messages.ts";
import { choiceText, formatAddress } from "../model/address.ts";
import { flatMapInTurn } from "../model/in-turn.ts";
import { commandLineText, type Note, reason } from "../model/note.ts";
import { askedPicture } from "../plot/asked-data.ts";
import { Cache } from "../plot/data/cache/cache.ts";
import { loadContext, type ViewFiles } from "../plot/data/cache/context.ts";
import type { View } from "../plot/document/view.ts";
import { THEMES } from "../plot/drawing/theme.ts";
import { type LayoutFacts, layoutFactsOf, layoutLines } from "../plot/explain/layout-facts.ts";
import { notesOn } from "../plot/explain/notes.ts";
import { withRangesAsMeant } from "../plot/index-ranges.ts";
import { loadSubjects } from "../plot/lineup.ts";
import { checkLayersLoaded, loadScene } from "../plot/load.ts";
import { GRAPH } from "../plot/views/list.ts";
import { readerInProcess } from "../reader/service/in-process.ts";
import { blaming } from "./file-command.ts";
import { printable } from "./output.ts";
import { DEFAULT_SIZE, type PictureOptions, pictureAskedBy, withPictureOptions } from "./picture-options.ts";

const CACHE_BYTES = 2 ** 28;

interface Explanation {
  facts: LayoutFacts;
  notes: Note[];
}

/** The samples that each address by value stands for. */
function choicesOf(files: ViewFiles, { layers, lead }: View, addresses: string[]): Promise<Note[]> {
  const typed = layers.flatMap(({ file, ignore, data }, layer) =>
    (layer === lead ? addresses : data.map(formatAddress)).map((text) => ({ file, ignore, text })),
  );
  return flatMapInTurn(
    typed.filter(({ text }) => isByValue(text)),
    async ({ file, ignore, text }) => {
      const choice = await files.readerOf(file)("choice", { text, ignore });
      return choice ? [reason(`index: ${text} is ${choiceText(choice)}`)] : [];
    },
  );
}

async function explanationOf(command: Command): Promise<Explanation> {
  const job = pictureAskedBy(command);
  const [width, height] = command.opts<PictureOptions>().size ?? DEFAULT_SIZE;
  const opened = inputsOf(job).map((input) => input && openInput(input));
  const files: ViewFiles = {
    readerOf: (file) => readerInProcess(opened[file]),
    nameOf: (file) => basename(opened[file]?.path ?? ""),
  };
  // Nothing is laid out, so no text is measured.
  const canvas = { width, height, pixelRatio: 1, bare: false, pen: { theme: THEMES.light, measure: () => 0 } };
  return blaming(command.processedArgs[0], async (): Promise<Explanation> => {
    const asked = await askedPicture(files, job, job.input !== undefined);
    if ("group" in asked)
      return {
        facts: { view: GRAPH, slice: {} },
        notes: [reason(`view: graph, of the structure of ${asked.group}`)],
      };
    const asWritten = loadContext(asked.view, canvas, files, new Cache(CACHE_BYTES));
    const { view, notes } = await withRangesAsMeant(asWritten, job.isVersion1);
    const context = { ...asWritten, view };
    const scene = await loadScene(context, await loadSubjects(context));
    checkLayersLoaded(scene);
    const choices = await choicesOf(files, job.view, job.addresses);
    return { facts: layoutFactsOf(scene), notes: [...choices, ...notes, ...(await notesOn(context, scene, scene))] };
  }).finally(() => Promise.all(opened.map((file) => file?.close())));
}

function asJson({ facts, notes }: Explanation): string[] {
  const texts = (warnings: boolean): string[] =>
    notes.filter(({ warning = false }) => warning === warnings).map(({ text }) => text);
  const remedies = Object.fromEntries(
    notes.flatMap(({ text, remedy, option = remedy && `--ignore ${remedy}` }) => (option ? [[text, option]] : [])),
  );
  return [JSON.stringify({ ...facts, reasons: texts(false), warnings: texts(true), remedies })];
}

function asText({ facts, notes }: Explanation): string[] {
  const listed = (heading: string, items: Note[]): string[] =>
    items.length ? ["", heading, ...items.map((note) => `  ${commandLineText(note)}`)] : [];
  return [
    ...layoutLines(facts).map(([label, items]) => label.padEnd(10) + items.join(", ")),
    ...listed(
      "Reasons",
      notes.filter(({ warning }) => !warning),
    ),
    ...listed(
      "Warnings",
      notes.filter(({ warning }) => warning),
    ),
  ].map(printable);
}

export function addExplainCommand(program: Command): void {
  const command = program
    .command("explain")
    .description("say how render would draw a dataset, and why")
    .option("--json", "one JSON object")
    .option("-o, --output <file>", "is passed over, so that a line of render's can be explained as it is");
  withPictureOptions(command).action(async (_file, _addresses, { json }: { json?: boolean }) => {
    const lines = (json ? asJson : asText)(await explanationOf(command));
    process.stdout.write(`${lines.join("\n")}\n`);
  });
}
