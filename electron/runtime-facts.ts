import { release } from "node:os";
import { app } from "electron";
import { FALLBACK_VERSION } from "../src/launch/fallback-electron.ts";
import { appArguments } from "../src/launch/run-electron.ts";
import { log } from "./log.ts";

export function runtimeFacts(): [label: string, value: string][] {
  const { electron = "", chrome } = process.versions;
  const test = electron === FALLBACK_VERSION ? " (test build, on an Electron that is past its support)" : "";
  return [
    ["Version", `${app.getVersion()}${test}`],
    ["Runtime", `Electron ${electron}, Chromium ${chrome}`],
    ["System", `${process.platform} ${release()}, ${process.arch}`],
  ];
}

/** Starts again with software WebGL, unless that is what has just failed. */
export function relaunchInSoftware(paths: string[]): void {
  if (app.commandLine.getSwitchValue("use-angle") === "swiftshader") return;
  log("there is no usable WebGL2; starting again with software rendering");
  app.relaunch({
    args: appArguments([
      `--user-data-dir=${app.getPath("userData")}`,
      "--use-gl=angle",
      "--use-angle=swiftshader",
      ...paths,
    ]),
  });
  app.quit();
}
