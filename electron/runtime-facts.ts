import { release } from "node:os";
import { app } from "electron";
import { FALLBACK_VERSION } from "../src/launch/fallback-electron.ts";

export function runtimeFacts(): [label: string, value: string][] {
  const { electron = "", chrome } = process.versions;
  const test = electron === FALLBACK_VERSION ? " (test build, on an Electron that is past its support)" : "";
  return [
    ["Version", `${app.getVersion()}${test}`],
    ["Runtime", `Electron ${electron}, Chromium ${chrome}`],
    ["System", `${process.platform} ${release()}, ${process.arch}`],
  ];
}
