import { type Note, reason, warning } from "../../model/note.ts";
import type { LoadContext } from "../data/cache/context.ts";
import { layerContext, type ViewContext } from "../data/cache/context.ts";
import { DRAFT_NOTE } from "../data/cache/sharpener.ts";
import { type LayerData, withoutData } from "../data/layer-data.ts";
import type { Subject } from "../data/subject/subject.ts";
import { layerName } from "../layers/keys.ts";
import { type Lineup, leadOf, type Scene } from "../views/common/scene.ts";
import { viewTypeOf } from "../views/list.ts";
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

/** A note on one layer, whose settings its remedy changes. */
export type LayerNote = Note & { layer?: number };

function loadingNotes({ fields, vectors = [], lines }: LayerData): Note[] {
  const loaded = [...fields, ...vectors.flat()];
  return [
    ...loaded.flatMap(({ findings = [] }) => findings),
    ...[...loaded, ...(lines ? [lines] : [])].flatMap(remarksOn),
  ];
}

async function notesOnLayer({ reader }: LoadContext, layer: LayerData): Promise<{ hidden: Note[]; rest: Note[] }> {
  const { view, subjects, vectors = [], failure, findings } = layer;
  if (failure) return { hidden: [], rest: [warning(`it is left out: ${failure}`)] };
  if (!subjects.length) return { hidden: [], rest: [] };
  const isOther = ({ field }: Subject): boolean => subjects.every((subject) => subject.field.path !== field.path);
  const components = vectors
    .flat()
    .map(({ subject }) => subject)
    .filter(isOther);
  const all = [...subjects, ...components];
  const hidden = await Promise.all(all.map((subject) => hiddenValueNotes(reader, subject, all.length > 1)));
  const rest = [
    ...findings,
    ...choiceNotes(view, subjects[0]),
    ...subjects.flatMap(conventionNotes),
    ...components.flatMap(conventionNotes).filter((note) => note.warning),
    ...loadingNotes(layer),
  ];
  return { hidden: hidden.flat(), rest };
}

/** Why a picture is as it is, and what the user should know of it. One that could not be loaded has only a lineup. */
export async function notesOn(context: ViewContext, lineup: Lineup, scene?: Scene): Promise<LayerNote[]> {
  const layers = scene?.layers ?? lineup.layers.map(withoutData);
  const found = await Promise.all(layers.map((layer) => notesOnLayer(layerContext(context, layer.view), layer)));
  const lead = found[lineup.lead];
  const choice = leadOf(lineup).subjects.length ? [reason(`view: ${lineup.kind}, since ${lineup.why}`)] : [];
  const doubts = scene ? (viewTypeOf(scene).doubts?.(scene) ?? []) : [];
  const ofLead: Note[] = [...lead.hidden, ...choice, ...lead.rest, ...doubts.map((text) => warning(text))];
  const ofOthers = layers.flatMap((layer) => {
    if (layer.index === lineup.lead) return [];
    const { hidden, rest } = found[layer.index];
    // What the lead says already, as of a shared coordinate, is said once.
    const unsaid = [...hidden, ...rest].filter(
      (note) => layer.origin || note.remedy || note.offer || !ofLead.some(({ text }) => text === note.text),
    );
    return unsaid.map((note) => ({ ...note, layer: layer.index, text: `layer ${layerName(layer)}: ${note.text}` }));
  });
  return [...new Map([...ofLead, ...ofOthers].map((note) => [note.text, note])).values()];
}
