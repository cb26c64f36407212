// A .isoview file: the view document, with its data files by relative path. A setting that it leaves out has its first
// value, so those can change only with the version.

import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { z } from "zod";
import { InputFile } from "../formats/io/input-file.ts";
import { writeOutput } from "../formats/io/replace-file.ts";
import { FORMAT_NAMES } from "../formats/list.ts";
import { DataError, messageOf } from "../model/errors.ts";
import { decodeJson } from "../model/json.ts";
import type { View } from "../plot/document/settings.ts";
import { VIEW_VERSION } from "../plot/document/settings.ts";
import { changedSettings, parseView } from "../plot/view.ts";
import type { Input } from "./messages.ts";

export const VIEW_EXTENSION = "isoview";
const MAX_BYTES = 2 ** 24;

const envelope = z.looseObject(
  {
    version: z
      .int("it has no whole number as its version, so it is no saved view")
      .positive("its version must be 1 or more"),
    files: z.array(z.string(), "files must be a list of paths").max(2, "files may have at most two paths").default([]),
    as: z.enum(FORMAT_NAMES).optional(),
  },
  "it is no saved view",
);

export const isViewFile = (path: string): boolean => path.toLowerCase().endsWith(`.${VIEW_EXTENSION}`);

export interface SavedView {
  view: View;
  input?: Input;
}

export function readViewFile(path: string): SavedView {
  const file = new InputFile(path);
  try {
    if (file.size > MAX_BYTES) throw new DataError("it is too large to be a saved view");
    const { data, error } = envelope.safeParse(decodeJson(file.read(0, file.size)));
    if (error) throw new DataError(error.issues[0].message);
    const { files, as, ...document } = data;
    if (document.version > VIEW_VERSION)
      throw new DataError(
        `it was saved by a newer Isopleth, as version ${document.version}; this one reads up to version ${VIEW_VERSION}`,
      );
    const folder = dirname(realpathSync(path));
    // A path that was typed on Windows may have backslashes.
    const [first, other] = files
      .map((own) => [own, own.replaceAll("\\", "/")].map((form) => resolve(folder, form)))
      .map((forms) => forms.find(existsSync) ?? forms[1]);
    const view = parseView(document);
    if (!first && view.data.length) throw new DataError("it names datasets, but no file that holds them");
    return { view, input: first ? { path: first, as, other } : undefined };
  } catch (error) {
    throw new DataError(messageOf(error));
  } finally {
    file.close();
  }
}

export const pathsOf = (input: Input | undefined): string[] =>
  [input?.path, input?.other].filter((path) => path !== undefined);

export async function writeViewFile(path: string, { view, input }: SavedView): Promise<void> {
  const real = (own: string): string => join(realpathSync(dirname(own)), basename(own));
  const folder = dirname(existsSync(path) ? realpathSync(path) : real(path));
  const files = pathsOf(input).map((own) => relative(folder, real(own)).split(sep).join("/"));
  const settings = Object.fromEntries(changedSettings(view).map((name) => [name, view[name]]));
  const text = JSON.stringify({ version: view.version, files, as: input?.as, data: view.data, ...settings }, null, 2);
  await writeOutput(path, `${text}\n`, pathsOf(input));
}
