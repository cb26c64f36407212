import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { faultsIn } from "../../build/folders/faults.js";
import * as rules from "../../build/folders/rules.js";
import { scratch } from "../support/files.js";

let trees = 0;

function faultsOf(files) {
  const root = scratch(`tree-${trees++}`);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const folders = new Set(Object.keys(files).map((path) => path.split("/")[0]));
  return faultsIn(root, [...folders], rules);
}

test("imports downwards and along a line pass", () => {
  const files = {
    "src/mesh/a.ts": 'import "../sphere/b.ts"; import "../model/c.ts"; // import "../cli/d.ts"',
    "renderer/state/a.ts": 'import "../../src/reader/protocol.ts"; import "react";',
  };
  expect(faultsOf(files)).toEqual([]);
});

test.each([
  'import type { B } from "../shell/b.tsx";',
  'export type { B } from "../shell/b.tsx";',
  'export * from "../shell/b.tsx";',
  'type B = import("../shell/b.tsx").B;',
  'const button = <button onClick={() => import("../shell/b.tsx")} />;',
])("an upward import is refused: %s", (text) => {
  expect(faultsOf({ "renderer/controls/a.tsx": text })).toEqual([
    "renderer/controls/a.tsx imports renderer/shell/b.tsx: upwards in the order of folders",
  ]);
});

test("a circle is refused at any depth, though no file is on one", () => {
  const files = {
    "src/formats/a.ts": 'import "./x/b.ts";',
    "src/formats/x/c.ts": 'import "../y/deep/d.ts";',
    "src/formats/y/e.ts": 'import type { F } from "../f.ts";',
  };
  const faults = faultsOf(files);
  expect(faults).toHaveLength(3);
  expect(faults[0]).toMatch(/a circle, src\/formats > src\/formats\/x > src\/formats\/y > src\/formats$/);
});

test("a folder must have a place", () => {
  expect(faultsOf({ "src/new/a.ts": "" })).toEqual(["src/new has no place in the order of folders"]);
});

test.each([
  ["src/cli/a.ts", "electron", /plain Node/],
  ["src/time/a.ts", "../sphere/b.ts", /no other folder/],
  ["src/plot/a.ts", "node:fs", /no Node/],
  ["src/plot/a.ts", "../reader/service.ts", /protocol/],
  ["renderer/a.ts", "../src/formats/open.ts", /protocol/],
])("%s may not import %s", (path, specifier, why) => {
  expect(faultsOf({ [path]: `import "${specifier}";` })).toEqual([expect.stringMatching(why)]);
});
