import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import h5wasm from "h5wasm/node";
import { afterAll } from "vitest";
import { root } from "../../build/steps/paths.js";
import { openVariable } from "../../src/conventions/open.ts";
import { resolveAddress } from "../../src/conventions/variable/parts.ts";
import { pickedData } from "../../src/conventions/variable/picked-data.ts";
import { openSource } from "../../src/formats/open.ts";
import { parseIndex } from "../../src/model/address.ts";
import { collected } from "../../src/model/in-turn.ts";

export const fixture = (name) => join(root, "test/fixtures", name);
export const sample = (name) => join(root, "samples", name);

const folder = mkdtempSync(join(tmpdir(), "isopleth-test-"));
const opened = new Map();
afterAll(async () => {
  for (const source of opened.values()) (await source.catch(() => undefined))?.close();
  rmSync(folder, { recursive: true, force: true });
});

export const scratch = (name) => join(folder, name);

export function scratchFile(name, content) {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

/** A copy of a fixture, as `change` returns its bytes. */
export const changedCopy = (name, copy, change) => scratchFile(copy, change(readFileSync(fixture(name))));

export function open(path) {
  if (!opened.has(path)) opened.set(path, openSource(path));
  return opened.get(path);
}

/** The values at an address, as `isopleth read` gives them. */
export async function valuesAt(path, text, raw = false) {
  const source = await open(path);
  const address = resolveAddress(source, text);
  const variable = await openVariable(source, { path: address.path }, raw);
  return (await collected(pickedData(variable, parseIndex(address.index, variable.quantity.shape)).slabs)).flat();
}

/** The fixtures' rule: an element spells its index in decimal digits. */
export function ramp(...indices) {
  return indices.reduce((heads, list) => heads.flatMap((head) => list.map((index) => head * 10 + index)), [0]);
}

export const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** Writes an HDF5 file of `{name: {data, shape, attributes, ...}}`; a plain list is a 1-D dataset of doubles. */
export async function writeHdf5(name, datasets) {
  await h5wasm.ready;
  const file = new h5wasm.File(scratch(name), "w");
  for (const [path, content] of Object.entries(datasets)) {
    const { attributes = {}, resize, ...options } = content.data ? content : { data: Float64Array.from(content) };
    const dataset = file.create_dataset({ name: path, ...options });
    if (resize) dataset.resize(resize);
    for (const [key, value] of Object.entries(attributes)) dataset.create_attribute(key, value);
  }
  file.close();
  return scratch(name);
}

/** `f` over a grid, as a dataset for `writeHdf5`. */
export function gridOf(xs, ys, f, Kind = Float64Array) {
  const data = new Kind(xs.length * ys.length);
  for (let i = 0; i < data.length; i++) data[i] = f(xs[i % xs.length], ys[Math.floor(i / xs.length)]);
  return { data, shape: [ys.length, xs.length] };
}

export const linspace = (from, to, count) => upTo(count).map((i) => from + ((to - from) * i) / (count - 1));
