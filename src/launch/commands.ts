/** What the menus and the command palette offer. An `&` marks the letter for Alt. */
export const COMMANDS = {
  open: { label: "&Open…", keys: "CmdOrCtrl+O" },
  compare: { label: "Co&mpare Files…" },
  saveView: { label: "&Save View…", keys: "CmdOrCtrl+S" },
  exportFigure: { label: "&Export Figure or Movie…", keys: "CmdOrCtrl+E" },
  exportData: { label: "Export &Data…", keys: "CmdOrCtrl+Shift+E" },
  closeFile: { label: "&Close File", keys: "CmdOrCtrl+W" },
  undo: { label: "&Undo", keys: "CmdOrCtrl+Z" },
  redo: { label: "&Redo", keys: "CmdOrCtrl+Shift+Z" },
  copyImage: { label: "Copy &Image", keys: "CmdOrCtrl+Shift+C" },
  copyCommand: { label: "Copy as Co&mmand" },
  copyCsv: { label: "Copy as CS&V" },
  copyPython: { label: "Copy as P&ython" },
  search: { label: "&Find Dataset", keys: "CmdOrCtrl+F" },
  palette: { label: "Command &Palette…", keys: "CmdOrCtrl+K" },
  showGraph: { label: "Structure &Graph", keys: "CmdOrCtrl+G" },
  resetZoom: { label: "&Reset Zoom", keys: "CmdOrCtrl+0" },
  play: { label: "Play or P&ause", keys: "CmdOrCtrl+Enter" },
  "theme-system": { label: "&System Theme" },
  "theme-light": { label: "&Light Theme" },
  "theme-dark": { label: "&Dark Theme" },
  showLog: { label: "Show &Log File" },
  about: { label: "&About Isopleth" },
} satisfies Record<string, { label: string; keys?: string }>;

export type CommandName = keyof typeof COMMANDS;
export const COMMAND_NAMES = Object.keys(COMMANDS) as [CommandName];

/** The main process carries these out, and the page all others. */
export const MAIN_COMMANDS = ["open", "theme-system", "theme-light", "theme-dark", "showLog"] as const;
export type MainCommand = (typeof MAIN_COMMANDS)[number];
export type PageCommand = Exclude<CommandName, MainCommand>;

export const isMainCommand = (name: CommandName): name is MainCommand => MAIN_COMMANDS.includes(name as MainCommand);

export const commandOf = (name: CommandName): { label: string; keys?: string } => COMMANDS[name];
