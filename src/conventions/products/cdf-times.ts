import { textOf } from "../../model/attributes.ts";
import { type CdfTimeKind, typeDetail } from "../../model/data-type.ts";
import { CDF_TIME_NAMES, CDF_TYPE } from "../../time/cdf-time.ts";
import type { Convention } from "../core/convention.ts";
import type { Restated } from "../variable/restated.ts";

const CDF_TIME_KINDS: Record<string, CdfTimeKind> = {
  int64: "tt2000",
  float64: "epoch",
  "{seconds: float64, picoseconds: float64}": "epoch16",
};

/** Outside CDF, an attribute marks the numbers that are CDF times. */
export function withCdfTime(dataset: Restated): Restated {
  const stated = textOf(dataset, CDF_TYPE);
  const kind = stated && CDF_TIME_KINDS[typeDetail(dataset.type)];
  return kind && stated === CDF_TIME_NAMES[kind] ? { ...dataset, type: { class: "time", kind } } : dataset;
}

export const cdfTimes: Convention = { restate: withCdfTime };
