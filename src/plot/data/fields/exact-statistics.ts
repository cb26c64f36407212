import type { ExactStatistics, Params } from "../../../reader/protocol.ts";
import { skipsSamples } from "../../sampling/grid.ts";
import type { LoadContext } from "../cache/context.ts";
import { sampleSlice } from "../subject/feature-samples.ts";
import type { Subject } from "../subject/subject.ts";
import { readsBothParts } from "./complex-parts.ts";
import { type FieldData, hasOverview } from "./field-data.ts";

/** The request for the statistics of all of a subject's slice; undefined where its values are not single numbers. */
export function statisticsRequest(subject: Subject): Params<"statistics"> | undefined {
  if (subject.field.image?.channelDim !== undefined || readsBothParts(subject)) return undefined;
  const slice = sampleSlice(subject.field, subject.plan, subject.raw);
  return { slice, healpix: subject.geometry === "healpix" };
}

/** Where a picture skips samples, a range over all values needs a pass through them. */
export async function extremesOf(context: LoadContext, data: FieldData): Promise<ExactStatistics | undefined> {
  const request = hasOverview(data) && skipsSamples(data.overview) ? statisticsRequest(data.subject) : undefined;
  if (!request || (context.view.valueRange !== "all" && !data.subject.field.isDifference)) return undefined;
  return context.inStages<ExactStatistics | undefined>(
    ["statistics", request],
    [async () => undefined, (reader) => reader("statistics", request)],
  );
}
