// Neurodata Without Borders: a TimeSeries is a group with its `data`, and the times of that in seconds.

import { attribute, numberOf, textOf } from "../../model/attributes.ts";
import { spanCoordinate } from "../../model/field.ts";
import { reason, warning } from "../../model/note.ts";
import { childPath, parentPath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import { coordinateNotes } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { leftAsStored, soleNumber } from "../variable/packing.ts";
import { groupText, storedNumbers } from "../variable/remembered.ts";
import { type Restated, withNote, withPacking } from "../variable/restated.ts";

const MAX_CHANNELS = 2 ** 20;

function isNwbData(source: Source, dataset: Dataset): boolean {
  if (dataset.name !== "data") return false;
  if (attribute(dataset, "conversion") && attribute(dataset, "unit")) return true;
  return groupText(source, parentPath(dataset.path), "neurodata_type") !== undefined;
}

/** A value is data × conversion × channel_conversion + offset. */
export async function nwbScaling(dataset: Restated, source: Source): Promise<Restated | undefined> {
  if (!isNwbData(source, dataset)) return undefined;
  const { path, shape } = dataset;
  const [scale, offset] = [
    soleNumber(attribute(dataset, "conversion"), 1),
    soleNumber(attribute(dataset, "offset"), 0),
  ];
  if (!scale || Number.isNaN(offset))
    return withNote(dataset, leftAsStored(path, `its ${scale ? "offset" : "conversion"} is not one usable number`));
  const channels = findDataset(source, childPath(parentPath(path), "channel_conversion"));
  if (!channels) return withPacking(dataset, scale, offset, "NWB's conversion and offset");

  const by = `NWB's conversion, offset and ${channels.path}`;
  const dim = numberOf(channels, "axis") ?? 1;
  const stated = (await storedNumbers(source, channels, MAX_CHANNELS)) ?? [];
  const factors = stated.map((factor) => factor * scale);
  const fits = factors.length === (shape?.[dim] ?? 1) && factors.every(Number.isFinite);
  if (!fits) return withNote(dataset, leftAsStored(path, `${channels.path} does not hold a number for each channel`));
  if (new Set(factors).size === 1 && factors[0]) return withPacking(dataset, factors[0], offset, by);
  const note = reason(`packing: each channel of ${path} has its own factor, by ${by}`);
  return withNote({ ...dataset, channelFactors: { dim, factors, offset } }, note);
}

async function timesByRate(field: Draft, { source }: Neighbours, start: Dataset): Promise<Finding[]> {
  const [from = Number.NaN] = (await storedNumbers(source, start, 1)) ?? [];
  const rate = soleNumber(attribute(start, "rate"), Number.NaN);
  const [size] = field.shape;
  if (!(rate > 0 && Number.isFinite(from))) {
    // NWB gives a series of one sample the rate 0 or NaN.
    return size > 1 ? [warning(`${start.path} lacks a usable time or rate, so ${field.path} runs over indices`)] : [];
  }
  const times = spanCoordinate("time", 0, size, [from, from + (size - 1) / rate], textOf(start, "unit") ?? "seconds");
  return [
    { dim: 0, coordinate: { ...times, role: "time" } },
    reason(`coordinate: time, from ${start.path} and its rate of ${rate} Hz`),
  ];
}

async function storedTimes(field: Draft, neighbours: Neighbours, timestamps: Dataset): Promise<Finding[]> {
  const times = await neighbours.exactly(timestamps, [0]);
  return [
    { dim: 0, coordinate: times && { ...times, role: "time" } },
    ...coordinateNotes(field, times, timestamps, "NWB's timestamps"),
  ];
}

export const nwb: Convention = {
  describe(field, neighbours) {
    const { source, dataset, group } = neighbours;
    if (!field.shape[0] || field.dims[0].coordinate || !isNwbData(source, dataset)) return [];
    const timestamps = findDataset(source, childPath(group, "timestamps"));
    if (timestamps) return storedTimes(field, neighbours, timestamps);
    const start = findDataset(source, childPath(group, "starting_time"));
    return start ? timesByRate(field, neighbours, start) : [];
  },
};
