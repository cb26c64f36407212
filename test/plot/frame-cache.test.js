import { expect, test } from "vitest";
import { FrameCache } from "../../renderer/export/frame-cache.ts";
import { Cache } from "../../src/plot/data/cache/cache.ts";

test("what every frame uses is made once, and what only an old frame used is let go", async () => {
  const made = [];
  let cache = new Cache(2 ** 20);
  for (const step of [0, 1, 2, 3]) {
    cache = new FrameCache(cache);
    for (const key of ["mesh", step]) await cache.get(key, async () => made.push(key));
  }
  expect(made).toEqual(["mesh", 0, 1, 2, 3]);
  expect(["mesh", 0, 1, 2, 3].filter((key) => cache.has(key))).toEqual(["mesh", 2, 3]);
});
