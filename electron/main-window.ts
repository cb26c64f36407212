import { join } from "node:path";
import { type BrowserWindow, clipboard, dialog, Menu, nativeTheme } from "electron";
import type { FormatName } from "../src/model/source.ts";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import { buildMenu } from "./menu.ts";
import { openPage, tell } from "./page.ts";
import type { ReaderHost } from "./reader-host.ts";

const EXTENSIONS = ["h5", "hdf5", "hdf", "he5", "nxs", "nx5", "nc", "nc4", "cdf", "mat", "h5ad"];

export class MainWindow {
  private readonly window: BrowserWindow;

  constructor(private readonly reader: ReaderHost) {
    const backgroundColor = nativeTheme.shouldUseDarkColors ? "#14171c" : "#ffffff";
    this.window = openPage(
      "index",
      { width: 1360, height: 840, minWidth: 860, minHeight: 520, title: "Isopleth", backgroundColor },
      {
        ready: () => {
          reader.connect(this.window.webContents);
          tell(this.window, { type: "opened", files: reader.tickets });
        },
        showOpenDialog: () => this.showOpenDialog(),
        openSample: ({ name }) => this.open([join(PACKAGE_ROOT, "samples", name)]),
        openDropped: ({ paths }) => this.open(paths),
        closeFile: ({ id }) => reader.revoke(id),
        restartReader: () => reader.restart("The reader did not stop when asked, and was restarted"),
        copyText: ({ text }) => clipboard.writeText(text),
      },
    );
    this.window.webContents.on(
      "render-process-gone",
      (_, { reason }) => reason !== "clean-exit" && this.window.reload(),
    );
    reader.onFileChange = (id) => tell(this.window, { type: "changed", id });
    Menu.setApplicationMenu(
      buildMenu({
        open: () => this.showOpenDialog(),
        command: (command) => tell(this.window, { type: "command", command }),
      }),
    );
  }

  open(paths: string[], as?: FormatName): void {
    tell(this.window, { type: "opened", files: paths.map((path) => this.reader.grant(path, as)) });
  }

  private async showOpenDialog(): Promise<void> {
    const filters = [
      { name: "HDF5, NetCDF and CDF", extensions: EXTENSIONS },
      { name: "All files", extensions: ["*"] },
    ];
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      properties: ["openFile", "multiSelections"],
      filters,
    });
    this.open(filePaths);
  }
}
