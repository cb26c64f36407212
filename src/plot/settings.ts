// Every setting of the view document: the shared ones, and those that the views and the layers bring.

import { UsageError } from "../model/errors.ts";
import { choice, optionalChoice, type Setting, type SettingTable } from "./document/setting.ts";
import { LAYER_SETTINGS, PICTURE_SETTINGS } from "./document/settings.ts";
import type { LayerSettings, PictureSettings } from "./document/view.ts";
import { LAYER_TYPES } from "./layers/list.ts";
import { GRAPH, VIEW_TYPES } from "./views/list.ts";

const VIEW_SETTINGS: SettingTable = Object.assign({}, ...VIEW_TYPES.map(({ settings }) => settings));
const DRAW_NAMES = LAYER_TYPES.map(({ name }) => name);

export const OF_PICTURE: SettingTable = {
  view: optionalChoice([GRAPH, ...VIEW_TYPES.map(({ name }) => name)], "the kind of picture"),
  ...PICTURE_SETTINGS,
  ...VIEW_SETTINGS,
};

export const OF_LAYER: SettingTable = {
  draw: choice(DRAW_NAMES, DRAW_NAMES[0], "how a field is drawn"),
  ...LAYER_SETTINGS,
};

export type Settings = PictureSettings & LayerSettings;
export type SettingName = keyof Settings;

export const SETTINGS = { ...OF_PICTURE, ...OF_LAYER } as Record<SettingName, Setting<unknown>>;
export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

/** Of the settings that a picture or a layer has, those that differ from their first values. */
export function changedSettings(settings: Partial<Settings>): SettingName[] {
  const differs = (name: SettingName): boolean =>
    JSON.stringify(settings[name]) !== JSON.stringify(SETTINGS[name].initial);
  return SETTING_NAMES.filter((name) => name in settings && differs(name));
}

/** A setting's value from its text, as on the command line. */
export function parseSetting<Name extends SettingName>(
  name: Name,
  text: string,
  previous?: Settings[Name],
): Settings[Name] {
  const setting = SETTINGS[name];
  const { data, error } = setting.schema.safeParse(setting.parse(text, previous ?? setting.initial));
  if (error) throw new UsageError(error.issues[0].message);
  return data as Settings[Name];
}

export function formatSetting<Name extends SettingName>(name: Name, value: Settings[Name]): string[] {
  return SETTINGS[name].format(value);
}

/** `xRange` is `--x-range`; a switch that is on at first is `--no-...`. */
export function flagOf(name: SettingName): string {
  const { initial, flag = name } = SETTINGS[name];
  return `--${initial === true ? "no-" : ""}${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
