import { resolve } from "node:path";
import { app } from "electron";
import manifest from "../package.json" with { type: "json" };
import { FORMAT_NAMES } from "../src/model/source.ts";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import { MainWindow } from "./main-window.ts";
import { ReaderHost } from "./reader-host.ts";
import { runRenderJobs } from "./render-jobs.ts";
import { lockDown } from "./security.ts";

/** The arguments that are neither switches nor, in a checkout, the app's own folder. */
function fileArguments(argv: string[]): string[] {
  const plain = argv.slice(1).filter((argument) => !argument.startsWith("-"));
  return plain.length && resolve(plain[0]) === PACKAGE_ROOT ? plain.slice(1) : plain;
}

const jobFolder = app.commandLine.getSwitchValue("render-job");

// Chromium no longer falls back to software WebGL unasked, and many users have no GPU.
app.commandLine.appendSwitch("enable-unsafe-swiftshader");
if (process.env.ISOPLETH_GL === "software") app.commandLine.appendSwitch("use-angle", "swiftshader");
lockDown();

app.on("window-all-closed", () => app.quit());
void app.whenReady().then(() => {
  const reader = new ReaderHost();
  app.on("will-quit", () => reader.stop());
  if (jobFolder) {
    app.dock?.hide();
    runRenderJobs(jobFolder, reader);
    return;
  }
  app.setAboutPanelOptions({
    applicationName: manifest.productName,
    applicationVersion: manifest.version,
    copyright: "MIT licence",
  });
  const as = FORMAT_NAMES.find((name) => name === app.commandLine.getSwitchValue("as"));
  for (const path of fileArguments(process.argv)) reader.grant(path, as);
  new MainWindow(reader);
});
