// Naming datasets in the panel's text fields.

import type { Address } from "../../src/model/address.ts";
import { messageOf } from "../../src/model/errors.ts";
import { readerClient } from "../host/reader-client.ts";
import { notify, useApp } from "../state/store.ts";

const MAX_SUGGESTIONS = 300;

/** The datasets of a group, or without one, all that have been listed so far. */
export function useDatasets(file: number | undefined, group?: string): string[] {
  const outline = useApp(({ files }) => files.find(({ id }) => id === file)?.outline);
  const paths = group === undefined ? [...(outline?.entries.keys() ?? [])] : (outline?.children.get(group) ?? []);
  return paths.filter((path) => outline?.entries.get(path)?.kind === "dataset").slice(0, MAX_SUGGESTIONS);
}

/** Has the reader tell the path from the index, and reports an address that is not in the file. */
export function withResolved(file: number, text: string, use: (address: Address) => void): void {
  readerClient
    .forFile(file)("resolve", { text })
    .then(use, (error) => notify(messageOf(error)));
}
