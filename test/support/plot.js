// The plotting code in this process, on the real reader service.

import { basename } from "node:path";
import { afterAll } from "vitest";
import { DataError } from "../../src/model/errors.ts";
import { compose } from "../../src/plot/compose.ts";
import { Cache } from "../../src/plot/data/cache/cache.ts";
import { loadContext } from "../../src/plot/data/cache/context.ts";
import { THEMES } from "../../src/plot/drawing/theme.ts";
import { loadWholeScene } from "../../src/plot/load.ts";
import { parseView } from "../../src/plot/view.ts";
import { ReaderService } from "../../src/reader/service/service.ts";

export const pen = { theme: THEMES.light, measure: (text, size) => 0.6 * size * text.length };

const service = new ReaderService();
let files = 1;
let requests = 0;
afterAll(() => Promise.all(Array.from({ length: files }, (_, id) => service.revoke(id))));

/** A reader of one file, which logs its calls. */
export function readerOf(path, other) {
  const file = files++;
  service.grant({ id: file, path, other });
  const reader = (method, params, priority) =>
    new Promise((resolve, reject) => {
      reader.calls.push({ method, params });
      service.receive({ type: "request", id: requests++, file, method, params, priority }, (answer) => {
        if (answer.type === "result") resolve(answer.result);
        if (answer.type === "error") reject(new DataError(answer.message));
      });
    });
  reader.calls = [];
  return reader;
}

/** Plots from a file. A layer's `file` counts on through `otherPaths`, from 1. */
export function plotter(path, size = { width: 800, height: 600 }, cache = new Cache(2 ** 28), otherPaths = []) {
  const readers = [path, ...otherPaths].map((paths) => readerOf(...[paths].flat()));
  const [reader] = readers;
  const viewFiles = { readerOf: (file) => readers[file], nameOf: (file) => basename([path, ...otherPaths][file]) };
  const canvas = { ...size, pen, bare: false, pixelRatio: 1 };
  const show = async (view, adapt = (context) => context) => {
    const context = adapt(loadContext(view, canvas, viewFiles, cache));
    const scene = await loadWholeScene(context);
    const { subjects, fields, vectors, lines } = scene.layers[scene.lead];
    const picture = scene.kind === "table" ? undefined : compose(view, scene, canvas);
    // Most tests have one layer, and find its data on the scene.
    return { view, context, picture, scene: { ...scene, subjects, fields, vectors, lines } };
  };
  const plot = async (addresses, settings = {}, adapt = undefined) => {
    const data = await Promise.all(
      [addresses].flat().map((text) => (typeof text === "string" ? reader("resolve", { text }) : text)),
    );
    return show(parseView({ data, ...settings }), adapt);
  };
  return Object.assign(plot, { reader, readers, cache, show });
}

export const flatMarks = (marks) => marks.flatMap((mark) => (mark.kind === "group" ? flatMarks(mark.marks) : [mark]));
export const textsIn = (marks) => flatMarks(marks).filter(({ kind }) => kind === "text");
