// What draws for `render`: always software, which needs no display and depends on no driver.
import { existsSync } from "node:fs";
import { type Graphics, LLVMPIPE_VARIABLES } from "./graphics.ts";

export type HeadlessGraphics = Exclude<Graphics, "gpu">;

const MESA_EGL = "/usr/share/glvnd/egl_vendor.d/50_mesa.json";

/** Chromium composites, and draws text, faster by its own software than through either. */
const SWITCHES = ["--disable-gpu-compositing", ...(process.platform === "linux" ? ["--ozone-platform=headless"] : [])];

/** What Electron is started with. */
export const HEADLESS: Record<HeadlessGraphics, { switches: string[]; variables?: NodeJS.ProcessEnv }> = {
  software: { switches: [...SWITCHES, "--use-angle=swiftshader"] },
  // Without a display, Mesa is reached through EGL.
  llvmpipe: {
    switches: [
      ...SWITCHES,
      "--use-gl=angle",
      "--use-angle=gl-egl",
      "--ignore-gpu-blocklist",
      "--disable-gpu-rasterization",
      "--disable-accelerated-2d-canvas",
    ],
    variables: { ...LLVMPIPE_VARIABLES, EGL_PLATFORM: "surfaceless", __EGL_VENDOR_LIBRARY_FILENAMES: MESA_EGL },
  },
};

export function preferredGraphics(env: NodeJS.ProcessEnv): HeadlessGraphics {
  const isThere = process.platform === "linux" && existsSync(MESA_EGL);
  return isThere && env.ISOPLETH_GL !== "software" ? "llvmpipe" : "software";
}
