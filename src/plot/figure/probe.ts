import { datumText, numberDatum } from "../../model/datum.ts";
import { meaningOf } from "../../model/field.ts";
import { single } from "../../model/selection.ts";
import type { FloatArray } from "../../model/values.ts";
import type { AxisData } from "../data/subject/axis-data.ts";
import { type Subject, sliceOf } from "../data/subject/subject.ts";
import type { Scale } from "../scales/scale.ts";
import { axisValueText } from "./axis-ticks.ts";
import type { Reading } from "./picture.ts";

/** A coordinate to the precision of a fraction of a pixel. */
export function placeText(axis: AxisData, scale: Scale, value: number): string {
  return axisValueText(axis, value, Math.abs(scale.toValue(scale.toPixel(value) + 0.1) - value));
}

/** The value of one sample. Where the picture holds it only roughly, or not at all, the probe asks for it to be read. */
export function sampleProbe(
  subject: Subject,
  index: number[],
  values: FloatArray | undefined,
  position: number,
): Reading {
  const { type, time, units, categories, image } = subject.field;
  const value = values?.[position] ?? Number.NaN;
  if (image?.channelDim !== undefined) return { value: `RGB ${value >> 16}, ${(value >> 8) & 255}, ${value & 255}` };
  const rough =
    !values ||
    time ||
    (type.class === "integer" && Math.abs(value) >= 2 ** 53) ||
    (subject.raw && type.class === "time");
  if (rough) return { exact: sliceOf(subject, index.map(single)), units: time ? undefined : units };
  if (Number.isNaN(value)) return { value: "missing" };
  const text = datumText(numberDatum(value, values instanceof Float32Array));
  const meaning = meaningOf(categories, value);
  return { value: meaning ? `${text} (${meaning})` : text, units };
}
