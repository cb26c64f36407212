import { formatAddress } from "../model/address.ts";
import type { View } from "../plot/document/settings.ts";
import { SETTINGS } from "../plot/document/settings.ts";
import type { Size } from "../plot/drawing/marks.ts";
import { changedSettings, flagOf, formatSetting } from "../plot/view.ts";
import type { Input } from "./messages.ts";

/** The arguments of `isopleth` that draw a view. */
export function renderArguments(view: View, input: Input | undefined, { width, height }: Size): string[] {
  const settings = changedSettings(view).flatMap((name) => {
    if (!SETTINGS[name].argument) return name === "difference" ? [] : [flagOf(name)];
    return formatSetting(name, view[name]).flatMap((text) => [flagOf(name), text]);
  });
  return [
    "render",
    ...(input ? [input.path, ...view.data.map(formatAddress)] : []),
    ...(input?.as ? ["--as", input.as] : []),
    ...(input?.other && (view.difference || view.view === "graph") ? ["--minus", input.other] : []),
    ...settings,
    ...["--size", `${width}x${height}`, "-o", "figure.png"],
  ];
}

/** For a POSIX shell, or for PowerShell, which also takes curly quotes for quotes and a comma for a list. */
export function shellLine(words: string[], powerShell = false): string {
  const quoted = (word: string): string => {
    if ((powerShell ? /^([a-z/][\w/.-]*|--?[a-z-]+)$/i : /^[\w/.,:+-]+$/).test(word)) return word;
    return `'${powerShell ? word.replace(/['‘’‚‛]/g, "$&$&") : word.replaceAll("'", "'\\''")}'`;
  };
  return words.map(quoted).join(" ");
}
