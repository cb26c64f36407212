import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { app } from "electron";
import { z } from "zod";
import { FORMAT_NAMES } from "../src/formats/list.ts";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import { chooseGraphics } from "./graphics.ts";
import { log } from "./log.ts";
import { ReaderHost } from "./reader-host.ts";
import { runRenderJobs } from "./render-jobs.ts";
import { runtimeFacts } from "./runtime-facts.ts";
import { lockDown } from "./security.ts";

const launchSchema = z.object({ paths: z.array(z.string()), as: z.enum(FORMAT_NAMES).optional() });

/** The arguments that are neither switches nor the app's own folder, as absolute paths. */
function fileArguments(argv: string[]): string[] {
  const paths = argv
    .slice(1)
    .filter((argument) => !argument.startsWith("-"))
    .map((argument) => (argument.startsWith("file://") ? fileURLToPath(argument) : resolve(argument)));
  return paths[0] === PACKAGE_ROOT ? paths.slice(1) : paths;
}

function startReader(): ReaderHost {
  const reader = new ReaderHost();
  app.on("will-quit", () => reader.stop());
  return reader;
}

function runWindow(): void {
  const launch = {
    paths: fileArguments(process.argv),
    as: FORMAT_NAMES.find((name) => name === app.commandLine.getSwitchValue("as")),
  };
  // A second launch hands over its files. It has resolved them itself, where it was started.
  if (!app.requestSingleInstanceLock(launch)) {
    app.exit(0);
    return;
  }
  log(
    `started: ${runtimeFacts()
      .map(([, value]) => value)
      .join("; ")}`,
  );
  chooseGraphics();
  // From V8's own small start, the page collects all its garbage after every second or third frame that it is sent.
  app.commandLine.appendSwitch("js-flags", "--initial-old-space-size=128");
  process.on("uncaughtExceptionMonitor", (error) => log(String(error.stack)));
  app.on("child-process-gone", (_, { type, name, reason }) => log(`a process ended: ${name ?? type}, ${reason}`));
  // It brings every kind of picture with it, which `render` does not need in this process.
  const loading = import("./main-window.ts");
  const window = Promise.all([loading, app.whenReady()]).then(([{ MainWindow }]) => new MainWindow(startReader()));
  const open = ({ paths, as }: z.infer<typeof launchSchema>): Promise<void> =>
    window.then((mainWindow) => {
      mainWindow.open(paths, as);
      mainWindow.comeForward();
    });
  void open(launch);
  app.on("second-instance", (_event, _argv, _folder, data) => open(launchSchema.safeParse(data).data ?? { paths: [] }));
  // macOS names files this way, and the first of them before the app is ready.
  app.on("open-file", (event, path) => {
    event.preventDefault();
    void open({ paths: [path] });
  });
}

// Chromium no longer falls back to software WebGL unasked, and many users have no GPU.
app.commandLine.appendSwitch("enable-unsafe-swiftshader");
// A desktop starts the app with no switches, so the checks of an installation ask for this one by a variable.
if (process.env.ISOPLETH_DEBUG_PORT)
  app.commandLine.appendSwitch("remote-debugging-port", process.env.ISOPLETH_DEBUG_PORT);
lockDown();

if (app.commandLine.hasSwitch("render-jobs")) runRenderJobs();
else runWindow();
