import { type Note, warning } from "../../model/note.ts";
import type { LoadContext } from "../data/cache/context.ts";
import { DRAFT_NOTE } from "../data/cache/sharpener.ts";
import type { Subject } from "../data/subject/subject.ts";
import { plottedOf } from "../layers/fields/plotted.ts";
import type { Scene } from "../load.ts";
import { globeOf, showsSky } from "../views/sphere/globe.ts";
import { choiceNotes } from "./choices.ts";
import { hiddenValueNotes } from "./hidden-values.ts";

function conventionNotes({ field, x, y, notes: guesses = [] }: Subject): Note[] {
  const coordinates = [...field.dims.map(({ coordinate }) => coordinate), ...field.auxiliary, x, y];
  const notes = [field, ...coordinates].flatMap((quantity) => quantity?.notes ?? []);
  const { unplaced } = field;
  const unsaid = unplaced && !notes.some(({ text }) => text.includes(unplaced));
  return [...notes, ...(unsaid ? [warning(`not placed: ${unplaced}`)] : []), ...guesses.map((text) => warning(text))];
}

const remarksOn = ({ notes }: { notes: string[] }): Note[] =>
  notes.filter((text) => text !== DRAFT_NOTE).map((text) => warning(text));

function loadingNotes(scene: Scene | undefined): Note[] {
  if (!scene || scene.kind === "table") return [];
  if (scene.kind === "line") return remarksOn(scene.lines);
  const loaded = [...scene.fields, ...(scene.vectors?.flat() ?? [])];
  const globe = showsSky(scene) ? [globeOf({ ...scene.view, find: null }, scene, scene.fields.map(plottedOf))] : [];
  return [...loaded.flatMap(({ findings = [] }) => findings), ...[...loaded, ...globe].flatMap(remarksOn)];
}

function componentsIn(scene: Scene | undefined): Subject[] {
  return scene && "vectors" in scene ? (scene.vectors ?? []).flat().map(({ subject }) => subject) : [];
}

/** Why a picture is as it is, and what the user should know of it. A picture that could not be loaded has no `scene`. */
export async function notesOn({ view, reader }: LoadContext, subjects: Subject[], scene?: Scene): Promise<Note[]> {
  if (!subjects.length) return [];
  const components = componentsIn(scene).filter(({ field }) => subjects.every((one) => one.field.path !== field.path));
  const all = [...subjects, ...components];
  const hidden = await Promise.all(all.map((subject) => hiddenValueNotes(reader, subject, all.length > 1)));
  const notes = [
    ...hidden.flat(),
    ...choiceNotes(view, subjects[0]),
    ...subjects.flatMap(conventionNotes),
    ...components.flatMap(conventionNotes).filter((note) => note.warning),
    ...loadingNotes(scene),
  ];
  return [...new Map(notes.map((note) => [note.text, note])).values()];
}
