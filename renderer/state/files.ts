import type { FileTicket } from "../../src/launch/messages.ts";
import { messageOf } from "../../src/model/errors.ts";
import { ancestorsOf, ROOT } from "../../src/model/path.ts";
import type { View } from "../../src/plot/document/view.ts";
import { withoutLayers } from "../../src/plot/edit.ts";
import { type Outline, openingOutline, PAGE_SIZE } from "../../src/plot/graph/outline.ts";
import { NO_FILE } from "../../src/reader/protocol.ts";
import { send } from "../host/bridge.ts";
import { readerClient } from "../host/reader-client.ts";
import { cache } from "./cache.ts";
import { compareFiles } from "./comparison.ts";
import { firstView } from "./sketches.ts";
import { type AppState, type FileState, getState, type NodeRef, nodeOfKey, notify, setState } from "./store.ts";

const EMPTY_OUTLINE: Outline = { entries: new Map(), children: new Map(), expanded: new Map() };

export const fileById = (id: number): FileState | undefined => getState().files.find((file) => file.id === id);

export function updateFile(id: number, change: (file: FileState) => Partial<FileState>): void {
  setState(({ files }) => ({ files: files.map((file) => (file.id === id ? { ...file, ...change(file) } : file)) }));
}

function updateOutline(id: number, change: (outline: Outline) => Partial<Outline>): void {
  updateFile(id, ({ outline }) => ({ outline: { ...outline, ...change(outline) } }));
}

export async function loadFile(id: number): Promise<void> {
  const reader = readerClient.forFile(id);
  updateFile(id, () => ({ error: undefined }));
  try {
    const summary = await reader("summary", {});
    const outline = await openingOutline(reader);
    updateFile(id, () => ({ summary, outline }));
    if (fileById(id)?.pair) void compareFiles(id);
  } catch (error) {
    updateFile(id, () => ({ error: messageOf(error) }));
    send({ type: "log", text: `${fileById(id)?.path}: ${messageOf(error)}` });
  }
}

/** Shows the first of the files. One that is open already is only brought to the front. */
export async function openFiles(tickets: FileTicket[]): Promise<void> {
  if (!tickets.length) return;
  const unique = [...new Map(tickets.map((ticket) => [ticket.id, ticket])).values()];
  const added = unique
    .filter(({ id }) => !fileById(id))
    .map((ticket) => ({ ...ticket, outline: EMPTY_OUTLINE, graphRoot: ROOT, revision: 0 }));
  setState(({ files }) => ({
    files: [...files, ...added],
    selection: { file: tickets[0].id, path: ROOT },
    stage: "graph",
  }));
  for (const { id } of unique) if (!fileById(id)?.summary) await loadFile(id);
}

/** The pictures of other files lose their layers of this one, also in the steps that undo goes back to. */
function historiesWithout(histories: AppState["histories"], file: number): AppState["histories"] {
  const without = (view: View): View[] => {
    const rest = withoutLayers(view, (layer) => layer.file === file && layer.data.length > 0);
    return rest ? [rest] : [];
  };
  const kept = Object.entries(histories).flatMap(([key, { past, present, future }]) => {
    if (key.startsWith(`${file}:`)) return [];
    const [latest = firstView(nodeOfKey(key))] = without(present);
    return [[key, { past: past.flatMap(without), present: latest, future: future.flatMap(without) }]];
  });
  return Object.fromEntries(kept);
}

export function closeFile(id: number): void {
  if (id !== NO_FILE) send({ type: "closeFile", id });
  cache.forget(id);
  setState(({ files, selection, histories }) => {
    const rest = files.filter((file) => file.id !== id);
    const place = Math.max(
      0,
      files.findIndex((file) => file.id === id),
    );
    const next = rest[Math.min(rest.length - 1, place)];
    return {
      files: rest,
      histories: historiesWithout(histories, id),
      chosenLayer: undefined,
      ...(selection?.file === id && { selection: next && { file: next.id, path: ROOT }, stage: "graph" as const }),
    };
  });
}

export async function loadEntries(id: number, paths: string[]): Promise<void> {
  const unknown = paths.filter((path) => !fileById(id)?.outline.entries.has(path));
  if (!unknown.length) return;
  const loaded = await readerClient.forFile(id)("entries", { paths: unknown });
  updateOutline(id, ({ entries }) => ({
    entries: new Map([...entries, ...loaded.map((entry, i) => [unknown[i], entry] as const)]),
  }));
}

/** Opens a group, with at least its first `count` members ready for the graph. */
export async function expand({ file, path }: NodeRef, count = PAGE_SIZE): Promise<void> {
  try {
    const members =
      fileById(file)?.outline.children.get(path) ?? (await readerClient.forFile(file)("children", { path }));
    await loadEntries(file, members.slice(0, count));
    updateOutline(file, ({ children, expanded }) => ({
      children: new Map(children).set(path, members),
      expanded: new Map(expanded).set(path, Math.max(count, expanded.get(path) ?? 0)),
    }));
  } catch (error) {
    notify(`${path} cannot be opened: ${messageOf(error)}`);
  }
}

export function collapse({ file, path }: NodeRef): void {
  updateOutline(file, ({ expanded }) => ({ expanded: new Map([...expanded].filter(([group]) => group !== path)) }));
}

export function toggle(node: NodeRef): void {
  if (fileById(node.file)?.outline.expanded.has(node.path)) collapse(node);
  else void expand(node);
}

/** Opens the groups above a node, so that the tree and the graph show it. */
export async function reveal({ file, path }: NodeRef): Promise<void> {
  const above = ancestorsOf(path);
  for (const group of above) if (!fileById(file)?.outline.expanded.has(group)) await expand({ file, path: group });
  await loadEntries(file, [...above, path]);
  updateFile(file, ({ graphRoot }) => ({
    graphRoot: graphRoot === path || above.includes(graphRoot) ? graphRoot : ROOT,
  }));
}

export async function showOnly(node: NodeRef): Promise<void> {
  await expand(node);
  updateFile(node.file, () => ({ graphRoot: node.path }));
  setState({ selection: node, stage: "graph" });
}
