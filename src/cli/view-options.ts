import { type Command, Option } from "commander";
import { UsageError } from "../model/errors.ts";
import type { Layer } from "../plot/document/view.ts";
import { layerTypeOf } from "../plot/layers/list.ts";
import { flagOf, parseSetting, SETTING_NAMES, SETTINGS, type SettingName, type Settings } from "../plot/settings.ts";
import { asArgument } from "./arguments.ts";

/** An option as it was typed. A switch has no text. */
export interface Given {
  name: string;
  text?: string;
}

const typed = new WeakMap<Command, Given[]>();

/** Commander keeps only the last value of an option, but a layer's options are told apart by their order. */
export function recordUses(command: Command, option: string, name = option, prefix?: string): void {
  const uses = typed.get(command) ?? [];
  typed.set(command, uses);
  command.on(`option:${option}`, (text?: string) => uses.push({ name, text: prefix ? prefix + text : text }));
}

export const usesOf = (command: Command): Given[] => typed.get(command) ?? [];

function addOption(command: Command, name: SettingName, option: Option, prefix = ""): void {
  const check = (text: string): string => {
    asArgument(() => parseSetting(name, prefix + text));
    return text;
  };
  command.addOption(option.required ? option.argParser(check) : option);
  recordUses(command, option.name(), name, prefix);
}

/** An option for each setting of the view document. */
export function withViewOptions(command: Command, only: object = SETTINGS): Command {
  for (const name of SETTING_NAMES.filter((setting) => setting in only)) {
    const { argument, help, options } = SETTINGS[name];
    if (!options) addOption(command, name, new Option(argument ? `${flagOf(name)} <${argument}>` : flagOf(name), help));
    for (const [flag, shared] of Object.entries(options ?? {}))
      addOption(command, name, new Option(`--${flag} <${shared.argument}>`, shared.help), `${flag} `);
  }
  return command;
}

/** The settings among some options. */
export function settingsIn(uses: Given[]): Partial<Settings> {
  const settings: Partial<Record<SettingName, unknown>> = {};
  for (const { name, text = "" } of uses) {
    const setting = SETTING_NAMES.find((known) => known === name);
    if (setting) settings[setting] = parseSetting(setting, text, settings[setting] as never);
  }
  return settings as Partial<Settings>;
}

/** In the window a list of colours stretches over any number of bands; a command must give one for each. */
export function checkColorCount({ levels, colors, fillStyle, draw }: Layer): void {
  if (layerTypeOf({ draw }).styledBy !== "colors") return;
  if (!Array.isArray(colors) || (fillStyle && fillStyle !== "bands") || levels.by === "auto" || levels.by === "step")
    return;
  const count = levels.by === "count" ? levels.count : new Set(levels.values).size;
  if (colors.length !== count + 1)
    throw new UsageError(`${count} levels take ${count + 1} colours, but --colors has ${colors.length}`);
}
