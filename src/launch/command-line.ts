import { formatAddress } from "../model/address.ts";
import { Y_AXIS_SETTINGS } from "../plot/document/settings.ts";
import type { Layer, View } from "../plot/document/view.ts";
import type { Size } from "../plot/drawing/marks.ts";
import { newLayer, settingsOf } from "../plot/edit.ts";
import { ISOLINES } from "../plot/layers/isolines.ts";
import { changedSettings, flagOf, formatSetting, SETTINGS, type Settings } from "../plot/settings.ts";
import { GRAPH, isStacked } from "../plot/views/list.ts";
import { type Input, inputsOf, type SavedView } from "./messages.ts";

function optionsFor(settings: Partial<Settings>, unused: object = {}): string[] {
  return changedSettings(settings).flatMap((name) => {
    // --minus implies it.
    if (name === "difference" || name in unused) return [];
    if (SETTINGS[name].options)
      return formatSetting(name, settings[name] as never).flatMap((text) => `--${text}`.split(/ (.*)/s, 2));
    if (!SETTINGS[name].argument) return [flagOf(name)];
    return formatSetting(name, settings[name] as never).flatMap((text) => [flagOf(name), text]);
  });
}

function isPlainOverlay(view: View, layer: Layer): boolean {
  const plain = layer.data.length > 0 && newLayer(view, 0, layer.data[0], ISOLINES.name);
  return (
    Boolean(plain) &&
    Object.entries(plain).every(([name, value]) => JSON.stringify(layer[name as keyof Layer]) === JSON.stringify(value))
  );
}

const readingOptions = (input: Input | undefined): string[] => [
  ...(input?.as ? ["--as", input.as] : []),
  ...(input?.grid ? ["--grid-file", input.grid] : []),
];

function layerArguments(saved: SavedView, layer: Layer, index: number): string[] {
  const { view } = saved;
  const address = layer.data.map(formatAddress).join();
  const under = index < view.lead;
  if (!under && isPlainOverlay(view, layer)) return ["--overlay", address];
  const input = inputsOf(saved)[layer.file];
  const elsewhere = input && layer.file ? ["--file", input.path, ...readingOptions(input)] : [];
  return [
    ...["--layer", address, ...elsewhere],
    ...(input?.other && layer.difference ? ["--minus", input.other] : []),
    ...(under ? ["--under"] : []),
    ...optionsFor(layer, isStacked(view) ? {} : Y_AXIS_SETTINGS),
  ];
}

/** The arguments of `isopleth` that draw a view. */
export function renderArguments(saved: SavedView, { width, height }: Size): string[] {
  const { view, input } = saved;
  const lead = view.layers[view.lead];
  // A hidden layer stays where others follow it, since their colours count from it.
  const isNeeded = (index: number): boolean =>
    index !== view.lead && view.layers.slice(index).some(({ hidden }) => !hidden);
  return [
    "render",
    ...(input ? [input.path, ...lead.data.map(formatAddress)] : []),
    ...readingOptions(input),
    ...(input?.other && (lead.difference || view.view === GRAPH) ? ["--minus", input.other] : []),
    ...optionsFor(settingsOf(view)),
    ...view.layers.flatMap((layer, index) => (isNeeded(index) ? layerArguments(saved, layer, index) : [])),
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
