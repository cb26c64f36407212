import { type Command, Option } from "commander";
import { UsageError } from "../model/errors.ts";
import type { Settings, View } from "../plot/document/settings.ts";
import { SETTINGS } from "../plot/document/settings.ts";
import { flagOf, parseSetting, SETTING_LIST } from "../plot/view.ts";
import { asArgument } from "./arguments.ts";

/** An option for each setting of the view document. Their values arrive under the settings' own names. */
export function withViewOptions(command: Command, only: object = SETTINGS): Command {
  for (const [name, { argument, help }] of SETTING_LIST.filter(([name]) => name in only)) {
    const option = new Option(argument ? `${flagOf(name)} <${argument}>` : flagOf(name), help);
    // Commander takes a null for "no value", so the value travels in a box.
    const parse = (text: string, previous: unknown): unknown =>
      asArgument(() => ({ value: parseSetting(name, text, (previous as { value: never } | undefined)?.value) }));
    command.addOption(argument ? option.argParser(parse) : option);
  }
  return command;
}

/** The settings that were given on the command line. */
export function givenSettings(command: Command): Partial<Settings> {
  return Object.fromEntries(
    SETTING_LIST.flatMap(([name, { argument }]) => {
      const key = new Option(flagOf(name)).attributeName();
      const given = command.getOptionValue(key);
      return command.getOptionValueSource(key) === "cli" ? [[name, argument ? given.value : given]] : [];
    }),
  );
}

/** In the window a list of colours stretches over any number of bands; a command must give one for each. */
export function checkColorCount({ levels, colors, fillStyle }: View): void {
  if (!Array.isArray(colors) || (fillStyle && fillStyle !== "bands") || levels.by === "auto" || levels.by === "step")
    return;
  const count = levels.by === "count" ? levels.count : new Set(levels.values).size;
  if (colors.length !== count + 1)
    throw new UsageError(`${count} levels take ${count + 1} colours, but --colors has ${colors.length}`);
}
