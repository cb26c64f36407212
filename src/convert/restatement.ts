// Each format has its own way to mark missing values, axes and times. Between two formats, the way is no difference.

import { describeField } from "../conventions/field.ts";
import { openVariable } from "../conventions/open.ts";
import { attribute, textOf } from "../model/attributes.ts";
import { coordinatePaths } from "../model/field.ts";
import { baseName } from "../model/path.ts";
import type { Source } from "../model/source.ts";
import { findDataset } from "../model/source.ts";

/** What these do shows in the decoded values. */
const OF_MISSING = ["_FillValue", "missing_value", "FILLVAL"];
const ISTP_LIMITS = new Map([
  ["valid_min", "VALIDMIN"],
  ["valid_max", "VALIDMAX"],
]);
const OF_TIME = ["units", "calendar"];

const isCoordinateOf = async (source: Source, path: string, name: string): Promise<boolean> =>
  coordinatePaths(await describeField(source, path)).some((coordinate) => baseName(coordinate).trim() === name);

/** For an attribute that only `holder` has: whether it says in its format's way what `other` says in its own. */
export async function isRestatement(name: string, path: string, holder: Source, other: Source): Promise<boolean> {
  const { format } = holder.summary;
  const dataset = findDataset(holder, path);
  if (format === other.summary.format || !dataset || !findDataset(other, path)) return false;
  if (OF_MISSING.includes(name)) return true;
  const istpLimit = ISTP_LIMITS.get(name);
  if (istpLimit) return attribute(dataset, istpLimit) !== undefined;
  if (OF_TIME.includes(name)) return (await openVariable(holder, { path })).quantity.type.class === "time";
  const text = textOf(dataset, name) ?? "";
  if (format === "CDF" && /^DEPEND_\d+$/.test(name)) return isCoordinateOf(other, path, text);
  const isScale = attribute(dataset, "CLASS")?.values[0] === "DIMENSION_SCALE";
  return format === "HDF5" && (name === "DIMENSION_LABELS" || (isScale && (name === "CLASS" || name === "NAME")));
}
