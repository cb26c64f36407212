import { shortestFloat32 } from "../../../model/datum.ts";
import { type FieldData, hasOverview } from "../../data/fields/field-data.ts";
import type { Paint } from "../../paint/paint.ts";
import { fullRange, statisticsOf } from "../../paint/statistics.ts";
import { skipsSamples } from "../../sampling/grid.ts";
import { formatNumber } from "../../scales/format.ts";
import type { Plotted } from "./plotted.ts";

const ALL_DIGITS = 17;

function valueText(value: number, { subject }: Plotted): string {
  // Whole numbers that differ beyond 2^53 are drawn as one.
  if (subject?.field.type.class === "integer" && !Number.isSafeInteger(Math.round(value)))
    return `about ${formatNumber(value, 15)}`;
  const shortest = Math.fround(value) === value ? shortestFloat32(value) : value;
  return formatNumber(shortest, subject ? ALL_DIGITS : 7);
}

/** Why a panel is blank or flat, if it is. It speaks only of the samples that were read, and says so. */
export function dullness(plotted: Plotted, data: FieldData | undefined, paint: Paint): string | undefined {
  // Points that coincide are drawn as their mean.
  const statistics = data?.kind === "points" ? statisticsOf(data.dots.values) : plotted.statistics;
  const skips = data && hasOverview(data) && skipsSamples(data.overview);
  // The means of colours, or of complex numbers, may be flat where the samples are not.
  const blurred = data && hasOverview(data) && data.overview.summary && !data.overview.summary.statistics;
  if (blurred && statistics.count) return undefined;
  const where = data ? "" : " where it was sampled";
  const what = skips ? "sampled value" : "value";
  if (!statistics.count && !data) return `The formula has no real value${where}`;
  if (!statistics.count) return `Every ${what} is ${statistics.infinite ? "infinite or missing" : "missing"}`;
  const finite = statistics.infinite ? `finite ${what}` : what;
  if (!fullRange(statistics, paint.transform))
    return `No ${finite} is above 0${where}, as a ${paint.transform.kind} scale needs`;
  const flat = statistics.min === statistics.max && paint.fill !== "rgb" && paint.fill !== "domain";
  return flat ? `Every ${finite} is ${valueText(statistics.min, plotted)}${where}` : undefined;
}
