import { Menu, type MenuItemConstructorOptions, nativeTheme } from "electron";
import type { MenuCommand } from "../src/launch/messages.ts";

export interface MenuActions {
  open(): void;
  command(command: MenuCommand): void;
}

export function buildMenu(actions: MenuActions): Menu {
  const item = (label: string, command: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    id: command,
    label,
    accelerator,
    click: () => actions.command(command),
  });
  const theme = (label: string, source: typeof nativeTheme.themeSource): MenuItemConstructorOptions => ({
    id: `theme-${source}`,
    label,
    type: "radio",
    checked: nativeTheme.themeSource === source,
    click: () => {
      nativeTheme.themeSource = source;
    },
  });
  const separator: MenuItemConstructorOptions = { type: "separator" };
  return Menu.buildFromTemplate([
    ...(process.platform === "darwin" ? [{ role: "appMenu" } as const] : []),
    {
      label: "&File",
      submenu: [
        { id: "open", label: "&Open…", accelerator: "CmdOrCtrl+O", click: actions.open },
        item("&Close File", "closeFile", "CmdOrCtrl+W"),
        separator,
        { role: "quit" },
      ],
    },
    {
      label: "&Edit",
      submenu: [
        item("&Undo", "undo", "CmdOrCtrl+Z"),
        item("&Redo", "redo", "CmdOrCtrl+Shift+Z"),
        separator,
        { role: "cut" },
        { role: "copy" },
        { role: "paste" },
        { role: "selectAll" },
        separator,
        item("&Find Dataset", "search", "CmdOrCtrl+F"),
      ],
    },
    {
      label: "&View",
      submenu: [
        item("Structure &Graph", "showGraph", "CmdOrCtrl+G"),
        item("&Reset Zoom", "resetZoom", "CmdOrCtrl+0"),
        separator,
        { label: "&Theme", submenu: [theme("&System", "system"), theme("&Light", "light"), theme("&Dark", "dark")] },
        { role: "togglefullscreen" },
      ],
    },
    { role: "help", submenu: [{ role: "about" }] },
  ]);
}
