import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { openWindow } from "./window.js";

/** One window for all of a file's tests, handed to `use`. Each test must leave no error in it. */
export function shareWindow(use, options) {
  let window;
  beforeAll(async () => {
    window = await openWindow([], options);
    use(window);
  });
  afterEach(async () => {
    await window.closeFiles();
    expect(window.errors.splice(0)).toEqual([]);
  });
  afterAll(() => window.close());
}
