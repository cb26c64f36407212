import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { graphicsAfter, graphicsNamed, suitsLlvmpipe } from "../../src/launch/graphics.ts";
import { scratch } from "../support/files.js";

const MESA = "usr/lib/x86_64-linux-gnu/dri/swrast_dri.so";
const X11 = { DISPLAY: ":1" };

test.for([
  ["Debian without a GPU", [MESA, "dev/null"], X11, true],
  ["Fedora with a server's console", ["usr/lib64/dri/swrast_dri.so", "dev/dri/card0"], X11, true],
  ["no Mesa", ["dev/null"], X11, false],
  ["a GPU", [MESA, "dev/dri/renderD128"], X11, false],
  ["NVIDIA's driver", [MESA, "dev/nvidia0"], X11, false],
  ["WSL", [MESA, "dev/dxg"], X11, false],
  ["Wayland", [MESA], { ...X11, WAYLAND_DISPLAY: "wayland-0" }, false],
  ["no display", [MESA], {}, false],
])("llvmpipe is chosen only where it displaces no GPU: %s", ([name, files, env, suits]) => {
  const root = scratch(name);
  for (const file of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), "");
  }
  expect(suitsLlvmpipe(env, root)).toBe(suits);
});

test.for([
  ["llvmpipe", "ANGLE (Mesa, llvmpipe (LLVM 15.0.6 256 bits), OpenGL 4.5)", undefined],
  ["llvmpipe", "ANGLE (Google, Vulkan 1.3.0 (SwiftShader Device (Subzero)))", undefined],
  ["llvmpipe", "ANGLE (Mesa, softpipe, OpenGL 3.3)", "gpu"],
  ["llvmpipe", "ANGLE (Intel, Mesa Intel(R) UHD Graphics 620, OpenGL 4.6)", "gpu"],
  ["llvmpipe", null, "software"],
  ["gpu", "ANGLE (Intel, Mesa Intel(R) UHD Graphics 620, OpenGL 4.6)", undefined],
  ["gpu", null, "software"],
  ["software", null, undefined],
])("after %s has given %s, the app starts again with %s", ([tried, renderer, next]) => {
  expect(graphicsAfter(tried, renderer)).toBe(next);
});

test("only the three names choose a renderer", () => {
  expect(["software", "toString", "", undefined].map(graphicsNamed)).toEqual([
    "software",
    undefined,
    undefined,
    undefined,
  ]);
});
