import { z } from "zod";
import { UsageError } from "../model/errors.ts";
import type { Setting } from "./document/setting.ts";
import {
  addressSchema,
  SETTINGS,
  type SettingName,
  type Settings,
  VIEW_VERSION,
  type View,
} from "./document/settings.ts";

export const SETTING_LIST = Object.entries(SETTINGS) as [SettingName, Setting<unknown>][];

const viewSchema = z.strictObject({
  version: z.literal(VIEW_VERSION).default(VIEW_VERSION),
  data: z.array(addressSchema).default([]),
  ...Object.fromEntries(SETTING_LIST.map(([name, { schema, initial }]) => [name, schema.default(() => initial)])),
});

/** Checks a view document, and fills in the settings that it leaves out. */
export function parseView(document: unknown): View {
  const { data, error } = viewSchema.safeParse(document);
  if (!error) return data as View;
  const [{ path, message }] = error.issues;
  throw new UsageError(path.length ? `${String(path[0])}: ${message}` : message);
}

export const DEFAULT_VIEW = parseView({});

/** The settings that differ from their first values. */
export function changedSettings(view: View): SettingName[] {
  return SETTING_LIST.flatMap(([name, { initial }]) =>
    JSON.stringify(view[name]) === JSON.stringify(initial) ? [] : [name],
  );
}

/** A setting's value from its text, as on the command line. */
export function parseSetting<Name extends SettingName>(
  name: Name,
  text: string,
  previous?: Settings[Name],
): Settings[Name] {
  const setting = SETTINGS[name] as Setting<unknown>;
  const { data, error } = setting.schema.safeParse(setting.parse(text, previous ?? setting.initial));
  if (error) throw new UsageError(error.issues[0].message);
  return data as Settings[Name];
}

export function formatSetting<Name extends SettingName>(name: Name, value: Settings[Name]): string[] {
  return (SETTINGS[name] as Setting<unknown>).format(value);
}

/** `xRange` is `--x-range`; a switch that is on at first is `--no-...`. */
export function flagOf(name: SettingName): string {
  const { initial, flag = name } = SETTINGS[name];
  return `--${initial === true ? "no-" : ""}${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
