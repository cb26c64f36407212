import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { app } from "electron";
import {
  GRAPHICS_SWITCHES,
  type Graphics,
  graphicsAfter,
  graphicsNamed,
  suitsLlvmpipe,
} from "../src/launch/graphics.ts";
import { appArguments } from "../src/launch/run-electron.ts";
import { log } from "./log.ts";

let chosen: Graphics = "gpu";

/** While this file is there, llvmpipe is used only when it is asked for. */
const failureMark = (): string => join(app.getPath("userData"), "llvmpipe-failed");

function wantedGraphics(): Graphics {
  const { commandLine } = app;
  const { ISOPLETH_GL } = process.env;
  if (ISOPLETH_GL && !graphicsNamed(ISOPLETH_GL))
    log(`ISOPLETH_GL=${ISOPLETH_GL} is passed over; it takes ${Object.keys(GRAPHICS_SWITCHES).join(", ")}`);
  const asked = graphicsNamed(commandLine.getSwitchValue("graphics")) ?? graphicsNamed(ISOPLETH_GL);
  if (asked) return asked;
  const leftToUs =
    process.platform === "linux" && !["use-angle", "use-gl", "disable-gpu"].some((name) => commandLine.hasSwitch(name));
  return leftToUs && suitsLlvmpipe(process.env) && !existsSync(failureMark()) ? "llvmpipe" : "gpu";
}

function giveUpLlvmpipe(reason: string): void {
  if (chosen !== "llvmpipe") return;
  log(`llvmpipe failed (${reason}); delete ${failureMark()} to try it again`);
  try {
    writeFileSync(failureMark(), `${reason}\n`);
  } catch {
    // The next start finds the fault anew.
  }
}

/** For the window. Call before the app is ready. */
export function chooseGraphics(): void {
  chosen = wantedGraphics();
  for (const [name, value] of GRAPHICS_SWITCHES[chosen]) app.commandLine.appendSwitch(name, value);
  // Otherwise a second crash would bar the page from WebGL.
  app.disableDomainBlockingFor3DAPIs();
  // Chromium starts its GPU process again, and turns to SwiftShader if that keeps ending.
  app.on("child-process-gone", (_, { type, reason }) => {
    if (type === "GPU" && reason === "crashed") giveUpLlvmpipe("its process crashed");
  });
}

/** Takes the page's word on what draws there. Where that will not do, starts again on `paths` with what will. */
export function checkGraphics(renderer: string | null, paths: string[]): void {
  log(`graphics: ${renderer ?? "no usable WebGL2"}`);
  const next = graphicsAfter(chosen, renderer);
  if (!next) return;
  giveUpLlvmpipe(renderer ? `OpenGL is ${renderer}` : "no usable WebGL2");
  log(`starting again with graphics by ${next}`);
  app.relaunch({ args: appArguments([`--user-data-dir=${app.getPath("userData")}`, `--graphics=${next}`, ...paths]) });
  app.quit();
}
