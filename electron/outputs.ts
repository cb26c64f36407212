import { existsSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { app, type BrowserWindow, dialog } from "electron";
import { checkOutput, writeOutput } from "../src/formats/io/replace-file.ts";
import { type OutputTicket, pathsOf, type SavedView } from "../src/launch/messages.ts";
import { numberedPath, type Place } from "../src/launch/outputs.ts";
import { PiecedFile } from "../src/launch/pieced-file.ts";
import { VIEW_EXTENSION, writeViewFile } from "../src/launch/view-file.ts";
import { DataError } from "../src/model/errors.ts";
import type { ReaderHost } from "./reader-host.ts";

/** The places that the user has chosen to write to. The page knows each only by its number. */
export class Outputs {
  private readonly paths: string[] = [];
  private readonly unfinished = new Map<number, PiecedFile>();
  private folder: string | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private readonly reader: ReaderHost,
  ) {
    const dropUnfinished = (): void => {
      for (const output of this.unfinished.keys()) void this.end(output, false);
    };
    // A page that is gone sends no more pieces.
    window.webContents.on("render-process-gone", dropUnfinished);
    window.on("closed", dropUnfinished);
  }

  async choose({
    name,
    title,
    extensions,
    append,
  }: {
    name: string;
    title: string;
    extensions: string[];
    append?: boolean;
  }): Promise<OutputTicket | undefined> {
    const path = await this.ask(name, title, extensions, append);
    if (!path) return undefined;
    const id = this.paths.push(path) - 1;
    this.reader.grantOutput(id, path);
    return { id, name: basename(path) };
  }

  async write(output: number, bytes: Uint8Array, { frame, at }: Place): Promise<void> {
    if (at !== undefined) return this.piecedFile(output).write(bytes, at);
    const path = frame === undefined ? this.paths[output] : numberedPath(this.paths[output], frame);
    // The dialog asked about another name.
    if (frame !== undefined && existsSync(path)) throw new DataError(`${path} exists; choose another name`);
    await writeOutput(path, bytes, this.reader.tickets.flatMap(pathsOf));
  }

  async end(output: number, keep: boolean): Promise<void> {
    const file = this.unfinished.get(output);
    this.unfinished.delete(output);
    if (keep) await file?.finish();
    else file?.discard();
  }

  async saveView(name: string, saved: SavedView): Promise<string | undefined> {
    const path = await this.ask(name, "Isopleth view", [VIEW_EXTENSION]);
    if (!path) return undefined;
    checkOutput(path, this.reader.tickets.flatMap(pathsOf));
    await writeViewFile(path, saved);
    return path;
  }

  private piecedFile(output: number): PiecedFile {
    const file =
      this.unfinished.get(output) ?? new PiecedFile(this.paths[output], this.reader.tickets.flatMap(pathsOf));
    this.unfinished.set(output, file);
    return file;
  }

  private async ask(name: string, title: string, extensions: string[], existing = false): Promise<string | undefined> {
    const filters = [{ name: title, extensions }];
    const folder = this.folder ?? dirname(this.reader.tickets.at(-1)?.path ?? join(app.getPath("documents"), "none"));
    const chosen = existing
      ? (await dialog.showOpenDialog(this.window, { title: "Add to", defaultPath: folder, filters })).filePaths[0]
      : (
          await dialog.showSaveDialog(this.window, {
            defaultPath: join(folder, `${name.replace(/[^\p{L}\p{N}._ -]+/gu, "_").slice(0, 100)}.${extensions[0]}`),
            filters,
            properties: ["showOverwriteConfirmation", "createDirectory"],
          })
        ).filePath;
    if (!chosen) return undefined;
    this.folder = dirname(chosen);
    if (existing || extensions.includes(extname(chosen).slice(1).toLowerCase())) return chosen;
    // GTK's dialog adds no extension, and so has not asked about replacing the file that has one.
    const path = `${chosen}.${extensions[0]}`;
    if (existsSync(path)) throw new DataError(`${path} exists; choose it by its full name to replace it`);
    return path;
  }
}
