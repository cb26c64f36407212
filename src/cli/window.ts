import { resolve } from "node:path";
import type { Command } from "commander";
import { checkContainer } from "../formats/detect.ts";
import { blaming, type FileOptions, withFormatOption } from "./file-command.ts";

async function openWindow(paths: string[], { as }: FileOptions): Promise<void> {
  // Every run defines this command, so what only it needs is loaded here.
  const { hasDisplay, runElectron } = await import("../launch/run-electron.ts");
  if (!hasDisplay()) {
    const { isViewFile, readViewFile } = await import("../launch/view-file.ts");
    for (const path of paths) await blaming(path, async () => (isViewFile(path) ? readViewFile : checkContainer)(path));
    throw new Error("there is no display to open a window on; isopleth render draws without one");
  }
  await runElectron([...(as ? [`--as=${as}`] : []), ...paths.map((path) => resolve(path))]);
}

export function addWindowCommand(program: Command): void {
  withFormatOption(program).argument("[file...]", "open these in the window").action(openWindow);
}
