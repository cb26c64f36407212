import { minIndex } from "d3-array";
import type { Field, Sweep } from "../../../model/field.ts";
import { type Selection, single } from "../../../model/selection.ts";
import type { Reader } from "../../../reader/protocol.ts";
import { shortTime } from "../../scales/time-ticks.ts";
import { coordinateSlice, coordinateTexts } from "./index-texts.ts";

/** When a radar's product was taken. For a sweep that is the time of its earliest ray among those selected. */
export async function radarDate(
  reader: Reader,
  { period, dims, auxiliary }: Field,
  selection: Selection,
  sweep: Sweep | undefined,
): Promise<{ name: string; text: string } | undefined> {
  if (period) {
    const texts = period.map((instant) => shortTime(instant.replace(/Z$/, "")));
    return { name: "time", text: texts.map((text) => (text.includes(":") ? text : `${text} 00:00`)).join(" to ") };
  }
  const time = sweep && [dims[0].coordinate, ...auxiliary].find((each) => each?.time && String(each.dims) === "0");
  if (!time) return undefined;
  const earliest = minIndex(await reader("numbers", coordinateSlice(time, selection)));
  if (earliest < 0) return undefined;
  const [{ start, step }] = selection;
  const [text] = await coordinateTexts(reader, time, selection.with(0, single(start + earliest * step)));
  return { name: time.name.trim(), text: text.replace(/\.\d+$/, "") };
}
