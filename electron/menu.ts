import type { MenuItemConstructorOptions } from "electron";
import { Menu } from "electron";
import type { CommandName } from "../src/launch/commands.ts";
import { COMMAND_NAMES, commandOf } from "../src/launch/commands.ts";
import type { Preferences } from "../src/launch/settings-file.ts";
export interface MenuState {
  theme: Preferences["theme"];
  recent: string[];
  run(command: CommandName): void;
  open(path: string): void;
  clearRecent(): void;
}

const SEPARATOR: MenuItemConstructorOptions = { type: "separator" };

export function buildMenu({ theme, recent, run, open, clearRecent }: MenuState): Menu {
  const item = (id: CommandName): MenuItemConstructorOptions => ({
    id,
    label: commandOf(id).label,
    accelerator: commandOf(id).keys,
    click: () => run(id),
  });
  const items = (...ids: CommandName[]): MenuItemConstructorOptions[] => ids.map(item);
  const themes = (["system", "light", "dark"] as const).map((name) => ({
    ...item(`theme-${name}`),
    type: "radio" as const,
    checked: theme === name,
  }));
  const recents = recent.map((path, i) => ({
    id: `recent-${i}`,
    label: path.replaceAll("&", "&&"),
    click: () => open(path),
  }));
  const mac = process.platform === "darwin";
  return Menu.buildFromTemplate([
    ...(mac ? [{ role: "appMenu" } as const] : []),
    {
      label: "&File",
      submenu: [
        item("open"),
        {
          label: "Open &Recent",
          enabled: recent.length > 0,
          submenu: [...recents, SEPARATOR, { label: "Clear This List", click: clearRecent }],
        },
        item("compare"),
        SEPARATOR,
        ...items("saveView", "exportFigure", "exportData"),
        SEPARATOR,
        item("closeFile"),
        ...(mac ? [] : [{ role: "quit" } as const]),
      ],
    },
    {
      label: "&Edit",
      submenu: [
        ...items("undo", "redo"),
        SEPARATOR,
        { role: "cut" },
        { role: "copy" },
        { role: "paste" },
        { role: "selectAll" },
        SEPARATOR,
        ...items("copyImage", "copyCommand", "copyCsv", "copyPython"),
        SEPARATOR,
        item("search"),
      ],
    },
    {
      label: "&View",
      submenu: [
        ...items("palette", "showGraph", "resetZoom", "play"),
        SEPARATOR,
        ...themes,
        SEPARATOR,
        { role: "togglefullscreen" },
      ],
    },
    ...(mac ? [{ role: "windowMenu" } as const] : []),
    { label: "&Help", role: "help", submenu: items("showLog", "about") },
  ]);
}

export function enableCommands(names: CommandName[]): void {
  for (const name of COMMAND_NAMES)
    Object.assign(Menu.getApplicationMenu()?.getMenuItemById(name) ?? {}, { enabled: names.includes(name) });
}
