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
import type { View } from "../plot/document/view.ts";
import { changedSettings, type Settings } from "../plot/settings.ts";
import { parseView, VIEW_VERSION } from "../plot/view.ts";
import type { Input } from "./messages.ts";
import { dataPathsOf, inputsOf, type SavedView } from "./messages.ts";

export const VIEW_EXTENSION = "isoview";
const MAX_BYTES = 2 ** 24;

const format = z.enum(FORMAT_NAMES).optional();

const versioned = z.looseObject(
  {
    version: z
      .int("it has no whole number as its version, so it is no saved view")
      .positive("its version must be 1 or more"),
  },
  "it is no saved view",
);

/** One file, and perhaps a second to compare it with. */
const version1 = z
  .looseObject({
    files: z.array(z.string(), "files must be a list of paths").max(2, "files may have at most two paths").default([]),
    as: format,
  })
  .transform(({ files: [path, minus], as, ...document }) => ({
    ...document,
    files: path ? [{ path, as, minus, grid: undefined }] : [],
  }));

const storedFile = z.strictObject(
  {
    path: z.string("each of files must have a path"),
    as: format,
    minus: z.string("minus must be a path").optional(),
    grid: z.string("grid must be a path").optional(),
  },
  'each of files must be such as {"path": "data.nc"}, perhaps with "as", "minus" and "grid"',
);
const version2 = z.looseObject({ files: z.array(storedFile, "files must be a list").default([]) });

export const isViewFile = (path: string): boolean => path.toLowerCase().endsWith(`.${VIEW_EXTENSION}`);

function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new DataError(error.issues[0].message);
  return data;
}

/** A path that was typed on Windows may have backslashes. */
function pathFrom(folder: string, stored: string): string {
  const forms = [stored, stored.replaceAll("\\", "/")].map((form) => resolve(folder, form));
  return forms.find(existsSync) ?? forms[1];
}

/** With the lead's file first, and only the files that a layer reads. */
function withInputs(view: View, inputs: Input[]): SavedView {
  const unheld = view.layers.find(({ data, file }) => data.length && !inputs[file]);
  if (unheld && !inputs.length) throw new DataError("it names datasets, but no file that holds them");
  if (unheld)
    throw new DataError(`a layer names file ${unheld.file}, but the files are numbered from 0 to ${inputs.length - 1}`);
  const lead = view.layers[view.lead];
  const leadFile = lead.data.length || view.layers.length === 1 ? lead.file : -1;
  const used = [...new Set([leadFile, ...view.layers.flatMap(({ data, file }) => (data.length ? [file] : []))])];
  const layers = view.layers.map((layer) => ({ ...layer, file: layer.data.length ? used.indexOf(layer.file) : 0 }));
  const [input, ...others] = used.map((file) => inputs[file]);
  return { view: { ...view, layers }, input, ...(others.length > 0 && { others }) };
}

export function readViewFile(path: string): SavedView {
  const file = new InputFile(path);
  try {
    if (file.size > MAX_BYTES) throw new DataError("it is too large to be a saved view");
    const stored = checked(versioned, decodeJson(file.read(0, file.size)));
    if (stored.version > VIEW_VERSION)
      throw new DataError(
        `it was saved by a newer Isopleth, as version ${stored.version}; this one reads up to version ${VIEW_VERSION}`,
      );
    const { files, ...document }: { files: z.infer<typeof storedFile>[] } & Record<string, unknown> =
      stored.version === 1 ? checked(version1, stored) : checked(version2, stored);
    const folder = dirname(realpathSync(path));
    const inputs = files.map(({ path: first, as, minus, grid }) => ({
      path: pathFrom(folder, first),
      as,
      other: minus ? pathFrom(folder, minus) : undefined,
      ...(grid && { grid: pathFrom(folder, grid) }),
    }));
    const saved = withInputs(parseView(document), inputs);
    return stored.version === 1 && (document.xRange || document.yRange) ? { ...saved, isVersion1: true } : saved;
  } catch (error) {
    throw new DataError(messageOf(error));
  } finally {
    file.close();
  }
}

const changesIn = (settings: Partial<Settings>): object =>
  Object.fromEntries(changedSettings(settings).map((name) => [name, settings[name]]));

export async function writeViewFile(path: string, saved: SavedView): Promise<void> {
  const real = (linked: string): string => join(realpathSync(dirname(linked)), basename(linked));
  const folder = dirname(existsSync(path) ? realpathSync(path) : real(path));
  const stored = (absolute: string): string => relative(folder, real(absolute)).split(sep).join("/");
  const inputs = inputsOf(saved);
  const listed = inputs.filter((input) => input !== undefined);
  const files = listed.map(({ path: first, as, other, grid }) => ({
    path: stored(first),
    as,
    minus: other && stored(other),
    grid: grid && stored(grid),
  }));
  const { view } = saved;
  const layers = view.layers.map((layer) => {
    const input = inputs[layer.file];
    return { file: input && listed.indexOf(input), data: layer.data, ...changesIn(layer) };
  });
  const document = { version: view.version, files, ...changesIn(view), lead: view.lead || undefined, layers };
  await writeOutput(path, `${JSON.stringify(document, null, 2)}\n`, dataPathsOf(saved));
}
