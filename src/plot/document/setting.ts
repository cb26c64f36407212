import { z } from "zod";
import { formulaIn } from "../../formula/parameters.ts";

/** One entry of the view document, with its form on the command line. */
export interface Setting<T> {
  schema: z.ZodType<T>;
  initial: T;
  help: string;
  /** How the help names its value. A switch has none. */
  argument?: string;
  /** The option's name, where it is not the setting's. */
  flag?: string;
  /** Several options that add to one list. The texts of `parse` and `format` then start with an option's name and a space. */
  options?: Record<string, { argument: string; help: string }>;
  /** From the command line, before the schema checks it. `previous` lets an option repeat. */
  parse(text: string, previous: T): unknown;
  /** The inverse of `parse`: a text for each use of the option. */
  format(value: T): string[];
}

/** Splits at commas that are not inside brackets. */
export function splitList(text: string): string[] {
  return text.split(/,(?![^([]*[)\]])/).map((item) => item.trim());
}

export function parseNumber(text: string): number {
  return text.trim() ? Number(text.replace("−", "-")) : Number.NaN;
}

export const finite = z.number("it must be a number");

function simple<T>(
  schema: z.ZodType<T>,
  initial: T,
  argument: string,
  help: string,
  parse: (text: string) => unknown,
): Setting<T> {
  return { schema, initial, argument, help, parse, format: (value) => [String(value)] };
}

export function toggle(initial: boolean, help: string): Setting<boolean> {
  return { schema: z.boolean(), initial, help, parse: () => !initial, format: () => [] };
}

export function oneOf<const Name extends string>(names: readonly Name[]): z.ZodType<Name> {
  return z.enum(names, `it must be one of ${names.join(", ")}`);
}

export function choice<const Name extends string>(
  names: readonly Name[],
  initial: NoInfer<Name>,
  help: string,
): Setting<Name> {
  return simple(oneOf(names), initial, "name", `${help}: ${names.join(", ")}`, (text) => text.toLowerCase());
}

/** Null stands for "what suits the data". */
export function optional<T>(setting: Setting<T>): Setting<T | null> {
  return {
    ...setting,
    schema: setting.schema.nullable(),
    initial: null,
    parse: (text, previous) => (text === "auto" ? null : setting.parse(text, previous ?? setting.initial)),
    format: (value) => (value === null ? [] : setting.format(value)),
  };
}

export function optionalChoice<const Name extends string>(names: readonly Name[], help: string): Setting<Name | null> {
  return optional(choice(names, names[0], help));
}

export function number(schema: z.ZodType<number>, initial: number, argument: string, help: string): Setting<number> {
  return simple(schema, initial, argument, help, parseNumber);
}

export function text(argument: string, help: string): Setting<string | null> {
  return simple(z.string().nullable(), null, argument, help, (value) => value);
}

export function list<T>(
  item: z.ZodType<T>,
  argument: string,
  help: string,
  parseItem: (text: string) => unknown = String,
): Setting<T[]> {
  const parse = (value: string): unknown => (value === "none" ? [] : splitList(value).map(parseItem));
  return { ...simple(z.array(item), [], argument, help, parse), format: (items) => [items.join(",") || "none"] };
}

export function nonEmpty<T>(setting: Setting<T[]>): Setting<T[]> {
  return { ...setting, schema: setting.schema.refine((items) => items.length > 0, "it needs at least one value") };
}

/** An option that may be given several times. */
export function repeated(flag: string, item: z.ZodType<string>, argument: string, help: string): Setting<string[]> {
  return {
    flag,
    schema: z.array(item),
    initial: [],
    argument,
    help,
    parse: (value, previous) => [...previous, value],
    format: (items) => items,
  };
}

export function pair<T>(
  item: z.ZodType<T>,
  initial: [T, T],
  argument: string,
  help: string,
  parseItem: (text: string) => unknown,
): Setting<[T, T]> {
  const schema = z.tuple([item, item], `it must be two values, as ${argument}`) as z.ZodType<[T, T]>;
  return simple(schema, initial, argument, help, (value) => splitList(value).map(parseItem));
}

export function distinct<T>(setting: Setting<[T, T]>): Setting<[T, T]> {
  return { ...setting, schema: setting.schema.refine(([from, to]) => from !== to, "its two ends must differ") };
}

/** Two numbers or constant formulas. */
export const interval = (argument: string, help: string): Setting<[number, number] | null> =>
  optional(distinct(pair(finite, [0, 1], argument, help, parseConstant)));

/** A number, or a formula without letters, such as 6pi. */
function parseConstant(text: string): number {
  if (!Number.isNaN(parseNumber(text))) return parseNumber(text);
  const { tree, sliders } = formulaIn(text, [], []);
  return tree.kind === "number" && !sliders.length ? tree.value : Number.NaN;
}

export type SettingTable = Record<string, Setting<unknown>>;
export type ValuesOf<Table> = { [Name in keyof Table]: Table[Name] extends Setting<infer T> ? T : never };

export function initialValues<Table extends SettingTable>(table: Table): ValuesOf<Table> {
  return Object.fromEntries(Object.entries(table).map(([name, { initial }]) => [name, initial])) as ValuesOf<Table>;
}
