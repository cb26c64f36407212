import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { app, type BrowserWindow, clipboard, Menu, nativeTheme, screen, shell } from "electron";
import type { CommandName } from "../src/launch/commands.ts";
import { COMMAND_NAMES, isMainCommand } from "../src/launch/commands.ts";
import type { FileTicket } from "../src/launch/messages.ts";
import { inputsOf } from "../src/launch/messages.ts";
import type { Preferences } from "../src/launch/settings-file.ts";
import { SettingsFile } from "../src/launch/settings-file.ts";
import { isViewFile } from "../src/launch/view-file.ts";
import { DataError, messageOf } from "../src/model/errors.ts";
import type { FormatName } from "../src/model/source.ts";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import type { Rect } from "../src/plot/drawing/marks.ts";
import { parseView } from "../src/plot/view.ts";
import { copyPng } from "./clipboard.ts";
import { checkGraphics } from "./graphics.ts";
import { GridOffers } from "./grid-offers.ts";
import { log, logPath } from "./log.ts";
import { buildMenu, enableCommands } from "./menu.ts";
import { chooseFiles, chooseGridFile, openViewFile } from "./opening.ts";
import { Outputs } from "./outputs.ts";
import type { RequestHandlers } from "./page.ts";
import { openPage, tell } from "./page.ts";
import { makePdf } from "./pdf.ts";
import type { ReaderHost } from "./reader-host.ts";
import { runtimeFacts } from "./runtime-facts.ts";

const FIRST_SIZE = { width: 1360, height: 840 };

/** Where the window was left, if a screen is still there. */
function boundsOf({ window }: Preferences): Partial<Rect> {
  const { workArea } = window ? screen.getDisplayMatching(window) : screen.getPrimaryDisplay();
  const { x, y, width, height } = { x: 0, y: 0, ...(window ?? FIRST_SIZE) };
  const size = { width: Math.min(width, workArea.width), height: Math.min(height, workArea.height) };
  const visible =
    window &&
    x + width > workArea.x + 100 &&
    x < workArea.x + workArea.width - 100 &&
    y >= workArea.y &&
    y < workArea.y + workArea.height - 100;
  return visible ? { x, y, ...size } : size;
}

export class MainWindow {
  private readonly window: BrowserWindow;
  private readonly settings = new SettingsFile(join(app.getPath("userData"), "settings.json"), log);
  private readonly outputs: Outputs;
  private readonly grids: GridOffers;
  private enabled: CommandName[] = COMMAND_NAMES;
  private markReady: () => void = () => undefined;
  /** Files open one after another, once the page listens. */
  private opening = new Promise<void>((ready) => {
    this.markReady = ready;
  });
  private readonly asked: string[] = [];

  constructor(private readonly reader: ReaderHost) {
    const { values } = this.settings;
    nativeTheme.themeSource = values.theme;
    const backgroundColor = nativeTheme.shouldUseDarkColors ? "#14171c" : "#ffffff";
    const icon = join(PACKAGE_ROOT, "dist", "icon.png");
    const window = openPage(
      "index",
      { ...boundsOf(values), minWidth: 860, minHeight: 520, title: "Isopleth", backgroundColor, icon },
      this.handlers(),
    );
    this.window = window;
    this.outputs = new Outputs(window, reader);
    this.grids = new GridOffers(reader, this.settings);
    if (values.window?.maximized) window.maximize();
    window.on("close", () =>
      this.settings.update({ window: { ...window.getNormalBounds(), maximized: window.isMaximized() } }),
    );
    window.on("closed", () => app.quit());
    window.webContents.on("render-process-gone", (_, { reason }) => {
      log(`the page ended: ${reason}`);
      if (reason !== "clean-exit") window.reload();
    });
    reader.onFileChange = (id) => tell(window, { type: "changed", id });
    this.updateMenu();
  }

  open(paths: string[], as?: FormatName): void {
    this.asked.push(...paths);
    this.opening = this.opening.then(() => this.openNow(paths, as));
  }

  comeForward(): void {
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  private async openNow(paths: string[], as?: FormatName): Promise<void> {
    const { window, reader } = this;
    for (const path of paths) log(`opening ${path}`);
    tell(window, {
      type: "opened",
      files: paths.flatMap((path) => (isViewFile(path) ? [] : [reader.grant({ path, as }, true)])),
    });
    for (const path of paths.filter(isViewFile))
      try {
        const saved = await openViewFile(window, path);
        if (!saved) continue;
        tell(window, {
          type: "view",
          view: saved.view,
          isVersion1: saved.isVersion1,
          files: inputsOf(saved).map((input) => input && reader.grant(input)),
        });
      } catch (error) {
        tell(window, { type: "notice", text: `${basename(path)} cannot be opened: ${messageOf(error)}` });
      }
    this.addRecent(paths);
  }

  private addRecent(paths: string[]): void {
    const kept = paths.filter((path) => existsSync(path) && !path.startsWith(join(PACKAGE_ROOT, "samples")));
    if (!kept.length) return;
    for (const path of kept) app.addRecentDocument(path);
    this.settings.addRecent(kept);
    this.updateMenu();
  }

  private updateMenu(): void {
    const { theme, recent } = this.settings.values;
    const clearRecent = (): void => {
      app.clearRecentDocuments();
      this.settings.update({ recent: [] });
      this.updateMenu();
    };
    Menu.setApplicationMenu(
      buildMenu({ theme, recent, clearRecent, run: (name) => void this.run(name), open: (path) => this.open([path]) }),
    );
    enableCommands(this.enabled);
    tell(this.window, { type: "recent", paths: recent });
  }

  private async run(name: CommandName): Promise<void> {
    const [last] = this.settings.values.recent;
    if (!isMainCommand(name)) tell(this.window, { type: "command", command: name });
    else if (name === "open") this.open(await chooseFiles(this.window, last && dirname(last)));
    else if (name === "showLog") shell.showItemInFolder(logPath());
    else {
      nativeTheme.themeSource = name.replace("theme-", "") as Preferences["theme"];
      this.settings.update({ theme: nativeTheme.themeSource });
      this.updateMenu();
    }
  }

  private ticket(id: number): FileTicket | undefined {
    return this.reader.tickets.find((ticket) => ticket.id === id);
  }

  private handlers(): RequestHandlers {
    const { reader, settings } = this;
    return {
      ready: () => {
        reader.connect(this.window.webContents);
        tell(this.window, { type: "opened", files: reader.tickets });
        tell(this.window, { type: "recent", paths: settings.values.recent });
        this.markReady();
        return {
          panels: settings.values.panels,
          platform: process.platform,
          facts: [...runtimeFacts(), ["Log", logPath()]],
        };
      },
      command: ({ name }) => this.run(name),
      enableCommands: ({ names }) => {
        this.enabled = names;
        enableCommands(names);
      },
      openSample: ({ name }) => this.open([join(PACKAGE_ROOT, "samples", name)]),
      openRecent: ({ index }) => this.open(settings.values.recent.slice(index, index + 1)),
      openDropped: ({ paths, gridOf: file }) => {
        if (file === undefined || paths.length !== 1 || isViewFile(paths[0])) this.open(paths);
        else tell(this.window, { type: "gridDropped", file, trial: this.grids.trial(file, paths[0]) });
      },
      recallGrid: ({ file, dims }) => this.grids.recall(file, dims),
      gridCandidates: ({ file, dims, thorough }) => this.grids.candidates(file, dims, thorough),
      chooseGrid: async ({ file }) => {
        const path = await chooseGridFile(this.window, this.grids.ticket(file));
        return path === undefined ? undefined : this.grids.trial(file, path);
      },
      useGrid: ({ trial, dims }) => this.grids.use(trial, dims),
      removeGrid: ({ file, trial }) => this.grids.remove(file, trial),
      openTrial: ({ trial }) => this.open([this.grids.pathOf(trial)]),
      compare: ({ a, b }) => {
        const [first, second] = [this.ticket(a), this.ticket(b)];
        if (first && second)
          tell(this.window, {
            type: "opened",
            files: [
              reader.grant({ path: first.path, as: first.as, other: second.path, grid: first.grid ?? second.grid }),
            ],
          });
      },
      closeFile: ({ id }) => {
        this.grids.close(id);
        reader.revoke(id);
      },
      restartReader: () => reader.restart("The reader did not stop when asked, and was restarted"),
      copyText: ({ text }) => clipboard.writeText(text),
      copyImage: ({ bytes }) => copyPng(bytes),
      chooseOutput: (request) => this.outputs.choose(request),
      write: ({ output, bytes, frame, at }) => this.outputs.write(output, bytes, { frame, at }),
      endOutput: ({ output, keep }) => this.outputs.end(output, keep),
      makePdf,
      saveView: async ({ files, name, view }) => {
        const [input, ...others] = files.map((id) => this.ticket(id));
        if (!others.every((other) => other !== undefined)) throw new DataError("a file of the view is not open");
        const path = await this.outputs.saveView(name, { view: parseView(view), input, others });
        if (path) this.addRecent([path]);
        return path && basename(path);
      },
      rememberPanel: ({ side, width }) => settings.update({ panels: { ...settings.values.panels, [side]: width } }),
      log: ({ text }) => log(text),
      graphics: ({ renderer }) => checkGraphics(renderer, this.asked),
    };
  }
}
