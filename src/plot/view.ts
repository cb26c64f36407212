// Checks a view document of any version, and brings it up to the present one.

import { z } from "zod";
import { UsageError } from "../model/errors.ts";
import type { SettingTable } from "./document/setting.ts";
import { addressSchema } from "./document/settings.ts";
import type { View } from "./document/view.ts";
import { OF_LAYER, OF_PICTURE } from "./settings.ts";

export const VIEW_VERSION = 2;
export const MAX_LAYERS = 32;

const withDefaults = (table: SettingTable): z.ZodRawShape =>
  Object.fromEntries(Object.entries(table).map(([name, { schema, initial }]) => [name, schema.default(() => initial)]));

const place = z.int("it must be a whole number").nonnegative("it must be 0 or more");

const layerSchema = z.strictObject({
  file: place.default(0),
  data: z.array(addressSchema).default([]),
  ...withDefaults(OF_LAYER),
});

const viewSchema = z.strictObject({
  version: z.literal(VIEW_VERSION).default(VIEW_VERSION),
  layers: z
    .array(layerSchema, "it must be a list")
    .min(1, "there must be a layer")
    .max(MAX_LAYERS, `there may be at most ${MAX_LAYERS}`),
  lead: place.default(0),
  ...withDefaults(OF_PICTURE),
});

/** Version 1 had one layer, whose datasets and settings stood among the picture's. */
function fromVersion1({ version, ...settings }: Record<string, unknown>): object {
  const { view, xRange, yRange, ignore = [] } = settings;
  // Its ranges are in model levels, where a section now has heights or pressures.
  const ranges = [yRange, !view || view === "line" ? xRange : undefined];
  if (version === 1 && ranges.flat().some((end) => typeof end === "number") && Array.isArray(ignore))
    settings.ignore = [...new Set([...ignore, "formula-terms"])];
  const ofLayer = ([name]: [string, unknown]): boolean => name === "data" || name === "file" || name in OF_LAYER;
  const entries = Object.entries(settings);
  return {
    ...Object.fromEntries(entries.filter((entry) => !ofLayer(entry))),
    layers: [Object.fromEntries(entries.filter(ofLayer))],
  };
}

function isVersion1(document: unknown): document is Record<string, unknown> {
  if (typeof document !== "object" || !document || Array.isArray(document)) return false;
  return "version" in document ? document.version === 1 : !("layers" in document);
}

/** Such as "layer 2: levels". */
function placeOfFault([first, layer, setting]: PropertyKey[], layersAreListed: boolean): string[] {
  if (first !== "layers" || typeof layer !== "number") return first ? [String(first)] : [];
  return [...(layersAreListed ? [`layer ${layer + 1}`] : []), ...(setting ? [String(setting)] : [])];
}

function checkLayers({ layers, lead }: View): void {
  if (lead >= layers.length) throw new UsageError(`lead: the layers are numbered from 0 to ${layers.length - 1}`);
  const crowded = layers.findIndex(({ data }, index) => index !== lead && data.length > 1);
  if (crowded >= 0) throw new UsageError(`layer ${crowded + 1}: only the lead may have several datasets`);
}

/** Fills in the settings that it leaves out. One without a version or layers is taken for one layer's, as in version 1. */
export function parseView(document: unknown): View {
  const flat = isVersion1(document);
  const { data, error } = viewSchema.safeParse(flat ? fromVersion1(document) : document);
  if (error) {
    const [{ path, message }] = error.issues;
    throw new UsageError([...placeOfFault(path, !flat), message].join(": "));
  }
  const view = data as unknown as View;
  checkLayers(view);
  return view;
}

export const DEFAULT_VIEW = parseView({});
export const [DEFAULT_LAYER] = DEFAULT_VIEW.layers;
