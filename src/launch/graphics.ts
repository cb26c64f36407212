// What draws the window's pictures: the GPU, or one of two software renderers.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

export type Graphics = "gpu" | "llvmpipe" | "software";

type Switch = [name: string, value?: string];

/** Chromium composites and draws text faster by its own software than through a software GL. */
const OWN_COMPOSITING: Switch[] = [
  ["disable-gpu-compositing"],
  ["disable-gpu-rasterization"],
  ["disable-accelerated-2d-canvas"],
];

export const GRAPHICS_SWITCHES: Record<Graphics, Switch[]> = {
  gpu: [],
  llvmpipe: [["use-angle", "gl"], ["ignore-gpu-blocklist"], ...OWN_COMPOSITING],
  software: [["use-gl", "angle"], ["use-angle", "swiftshader"], ...OWN_COMPOSITING],
};

/** Has the system's OpenGL pass over a GPU. Chromium forks its helpers before the app's script can set these. */
export const LLVMPIPE_VARIABLES = { LIBGL_ALWAYS_SOFTWARE: "1", __GLX_VENDOR_LIBRARY_NAME: "mesa" };

export const graphicsNamed = (name = ""): Graphics | undefined =>
  Object.hasOwn(GRAPHICS_SWITCHES, name) ? (name as Graphics) : undefined;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** A server's console has a card, but no node that can render. */
function hasGpu(root: string): boolean {
  const devices = ["dev", "dev/dri"].flatMap((folder) => namesIn(join(root, folder)));
  return devices.some((name) => /^(renderD|nvidia|nvhost|dxg|mali|kgsl|galcore)/.test(name));
}

function hasMesa(root: string): boolean {
  const byArchitecture = namesIn(join(root, "usr/lib")).filter((name) => name.includes("-linux-"));
  return ["lib", "lib64", ...byArchitecture.map((name) => `lib/${name}`)].some((folder) =>
    existsSync(join(root, "usr", folder, "dri/swrast_dri.so")),
  );
}

/** On Linux under X11, with Mesa and with no GPU at all. */
export function suitsLlvmpipe(env: NodeJS.ProcessEnv, root = "/"): boolean {
  return Boolean(env.DISPLAY) && !env.WAYLAND_DISPLAY && !hasGpu(root) && hasMesa(root);
}

/** What to start again with, given the name of the renderer that `tried` led to, if any. Undefined to go on. */
export function graphicsAfter(tried: Graphics, renderer: string | null): Graphics | undefined {
  if (!renderer) return tried === "software" ? undefined : "software";
  // It may be Mesa's slow softpipe, or a GPU that was overlooked. Chromium's own choice is right for both.
  return tried === "llvmpipe" && !/llvmpipe|SwiftShader/.test(renderer) ? "gpu" : undefined;
}
