// Neurodata Without Borders: a TimeSeries is a group with its `data`, and the times of that in seconds.
import { attribute, numberOf, textOf } from "../../model/attributes.ts";
import { type Field, spanCoordinate } from "../../model/field.ts";
import { addNotes, reason, warning } from "../../model/note.ts";
import { childPath, parentPath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import { linkCoordinate } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { leftAsStored, soleNumber } from "../variable/packing.ts";
import { groupText, storedNumbers } from "../variable/remembered.ts";
import { type Restated, withNote, withPacking } from "../variable/restated.ts";

const MAX_CHANNELS = 2 ** 20;

export function isNwbData(source: Source, dataset: Dataset): boolean {
  if (dataset.name !== "data") return false;
  if (attribute(dataset, "conversion") && attribute(dataset, "unit")) return true;
  return groupText(source, parentPath(dataset.path), "neurodata_type") !== undefined;
}

/** A value is data × conversion × channel_conversion + offset. */
export function withNwbScaling(source: Source, dataset: Restated): Restated {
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
  const stated = storedNumbers(source, channels, MAX_CHANNELS) ?? [];
  const factors = stated.map((factor) => factor * scale);
  const fits = factors.length === (shape?.[dim] ?? 1) && factors.every(Number.isFinite);
  if (!fits) return withNote(dataset, leftAsStored(path, `${channels.path} does not hold a number for each channel`));
  if (new Set(factors).size === 1 && factors[0]) return withPacking(dataset, factors[0], offset, by);
  const note = reason(`packing: each channel of ${path} has its own factor, by ${by}`);
  return withNote({ ...dataset, channelFactors: { dim, factors, offset } }, note);
}

function applyRate(field: Field, { source }: Neighbours, start: Dataset): void {
  const [from = Number.NaN] = storedNumbers(source, start, 1) ?? [];
  const rate = soleNumber(attribute(start, "rate"), Number.NaN);
  const [size] = field.shape;
  if (!(rate > 0 && Number.isFinite(from))) {
    // NWB gives a series of one sample the rate 0 or NaN.
    if (size > 1)
      addNotes(field, warning(`${start.path} lacks a usable time or rate, so ${field.path} runs over indices`));
    return;
  }
  const times = spanCoordinate("time", 0, size, [from, from + (size - 1) / rate], textOf(start, "unit") ?? "seconds");
  field.dims[0].coordinate = { ...times, role: "time" };
  addNotes(field, reason(`coordinate: time, from ${start.path} and its rate of ${rate} Hz`));
}

export function applyNwb(field: Field, neighbours: Neighbours): void {
  const { source, dataset, group } = neighbours;
  if (!field.shape[0] || field.dims[0].coordinate || !isNwbData(source, dataset)) return;
  const [timestamps, start] = ["timestamps", "starting_time"].map((name) =>
    findDataset(source, childPath(group, name)),
  );
  if (timestamps) {
    const times = linkCoordinate(field, neighbours.exactly(timestamps, [0]), timestamps, "NWB's timestamps");
    field.dims[0].coordinate = times && { ...times, role: "time" };
  } else if (start) applyRate(field, neighbours, start);
}
