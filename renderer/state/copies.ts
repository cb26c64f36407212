// The data on show, for the clipboard.
import { mapInTurn } from "../../src/model/in-turn.ts";
import { plural } from "../../src/model/text.ts";
import { plottedCsv } from "../../src/plot/copy/csv.ts";
import { isComputed, pythonLines, type StoredSlice } from "../../src/plot/copy/python.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { readerIgnoring } from "../../src/reader/protocol.ts";
import { send } from "../host/bridge.ts";
import { readerClient } from "../host/reader-client.ts";
import { fileById } from "./files.ts";
import { type AppState, confirmDone, getState, notify, selectedLineup } from "./store.ts";
import { runTask } from "./tasks.ts";

interface Shown {
  subject: Subject;
  view: LayerView;
}

/** The datasets of every layer that is drawn, and the components of its vectors. */
export function shownSubjects(state: AppState): Shown[] {
  const lineup = state.stage === "view" && !state.shown.error ? selectedLineup(state) : undefined;
  return (lineup?.layers ?? []).flatMap(({ index, subjects, view, failure }) => {
    const components = (state.shown.scene?.layers[index]?.vectors ?? []).flat().map(({ subject }) => subject);
    const others = components.filter(({ field }) => subjects.every((subject) => subject.field.path !== field.path));
    return [...subjects, ...others].filter(({ absent }) => !absent && !failure).map((subject) => ({ subject, view }));
  });
}

export function copyCsv(): Promise<void> {
  const shown = shownSubjects(getState());
  return runTask("Copying as CSV", async ({ options }) => {
    const { text, rows } = await plottedCsv(
      shown.map(({ subject, view }) => ({
        subject,
        reader: readerIgnoring(readerClient.forFile(view.file, options), view.ignore),
      })),
    );
    send({ type: "copyText", text });
    return `Copied ${plural(rows, "row")} as CSV`;
  });
}

async function storedSlice({ subject, view }: Shown): Promise<StoredSlice> {
  const file = fileById(view.file);
  if (!file?.summary) throw new Error("the file is no longer open");
  const { dataset } = subject.field;
  if (file.pair && !(await readerClient.forFile(file.id)("attributePair", { path: dataset }))[0])
    throw new Error(`only the second file has ${dataset}; open that file by itself`);
  return { subject, path: file.path, format: file.summary.format };
}

export async function copyPython(): Promise<void> {
  const shown = shownSubjects(getState());
  send({ type: "copyText", text: pythonLines(await mapInTurn(shown, storedSlice)) });
  if (shown.some(({ subject }) => isComputed(subject)))
    notify("Copied Python that reads only the stored values. It does not compute what is plotted");
  else confirmDone("Copied the Python");
}
