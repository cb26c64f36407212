// The plotting code in this process, on the real reader service.

import { afterAll } from "vitest";
import { compose } from "../../src/plot/compose.ts";
import { Cache } from "../../src/plot/data/cache/cache.ts";
import { loadContext } from "../../src/plot/data/cache/context.ts";
import { loadWholeScene } from "../../src/plot/data/fields/refine.ts";
import { THEMES } from "../../src/plot/drawing/theme.ts";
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
        if (answer.type === "error") reject(new Error(answer.message));
      });
    });
  reader.calls = [];
  return reader;
}

export function plotter(path, size = { width: 800, height: 600 }, cache = new Cache(2 ** 28)) {
  const reader = readerOf(...[path].flat());
  const plot = async (addresses, settings = {}, adapt = (context) => context) => {
    const data = await Promise.all(
      [addresses].flat().map((text) => (typeof text === "string" ? reader("resolve", { text }) : text)),
    );
    const view = parseView({ data, ...settings });
    const canvas = { ...size, pen, bare: false, pixelRatio: 1 };
    const scene = await loadWholeScene(adapt(loadContext(view, canvas, reader, cache, 0)));
    return {
      view,
      scene,
      picture: scene.kind === "table" ? undefined : compose(view, scene, canvas),
    };
  };
  return Object.assign(plot, { reader, cache });
}

export const flatMarks = (marks) => marks.flatMap((mark) => (mark.kind === "group" ? flatMarks(mark.marks) : [mark]));
export const textsIn = (marks) => flatMarks(marks).filter(({ kind }) => kind === "text");
