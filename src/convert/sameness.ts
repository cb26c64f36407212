// Whether a file that is added to has a dataset already, in meaning and not only in name.

import { openVariable } from "../conventions/open.ts";
import { rowData, rowShape } from "../conventions/variable/picked-data.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import { DIMENSION_NAMES } from "../formats/cdf/dimension-names.ts";
import type { OutDataset } from "../formats/write/content.ts";
import { attribute, textOf } from "../model/attributes.ts";
import { datumJson } from "../model/datum.ts";
import { slabsOf } from "../model/selection.ts";
import type { Attribute, Dataset, Source } from "../model/source.ts";
import { CDF_TYPE } from "../time/cdf-time.ts";
import { attributeDatum } from "../time/datum-of.ts";
import { calendarKey } from "./coordinates.ts";

const SLAB_ELEMENTS = 2 ** 15;
/** Words for people, the bookkeeping of formats, and what the decoded values show in any case. */
const WITHOUT_BEARING = new RegExp(
  `^(long_name|comments?|description|history|title|source|actual_range|CATDESC|FIELDNAM|LABLAXIS|FORMAT|VAR_NOTES|VAR_TYPE|SCALEM(IN|AX)|CLASS|NAME|DIMENSION_LIST|DIMENSION_LABELS|REFERENCE_LIST|_Netcdf4\\w+|_ChunkSizes|${CDF_TYPE}|${DIMENSION_NAMES}|_FillValue|missing_value|FILLVAL|scale_factor|add_offset|_Unsigned|valid_?(min|max|range))$`,
  "i",
);
/** Where only one of the two says these, they do not disagree. A CDF gains `DEPEND_n` when it is written. */
const OPTIONAL = /^(axis|standard_name|coordinates|DEPEND_\d+|_Coordinate\w+)$/;
const OF_TIME = /^(units|calendar)$/i;

/** A dataset that is yet to be written, as a file of its own, so that it decodes as it will. */
async function asVariable(source: Source, out: OutDataset, unwritten: Dataset["unwritten"]): Promise<Variable> {
  const { path, shape, type, dims, attributes } = out;
  const node: Dataset = { kind: "dataset", path, name: path, shape, type, dims, attributes, encodings: [], unwritten };
  const alone: Source = {
    // Conventions remember facts by the summary, and this is another file.
    summary: { ...source.summary },
    children: () => [],
    entry: (at) => (at === path ? node : undefined),
    describe: (at) => (at === path ? node : { kind: "group", path: at, name: "", attributes: [], dimensions: [] }),
    read: (_, selection) => out.read(selection),
    close: () => undefined,
  };
  return openVariable(alone, { path });
}

function sameAttributes(ours: Attribute[], theirs: Attribute[], dated: boolean): boolean {
  const [first, second] = [ours, theirs].map(
    (attributes) => new Map(attributes.map((one) => [one.name.trim(), datumJson(attributeDatum(one))])),
  );
  return [...first.keys(), ...second.keys()]
    .filter((name) => !WITHOUT_BEARING.test(name) && !(dated && OF_TIME.test(name)))
    .every(
      (name) => first.get(name) === second.get(name) || (OPTIONAL.test(name) && first.has(name) !== second.has(name)),
    );
}

async function sameValues(ours: Variable, theirs: Variable): Promise<boolean> {
  if (String(rowShape(ours)) !== String(rowShape(theirs))) return false;
  for (const slab of slabsOf(rowShape(ours), SLAB_ELEMENTS))
    if (datumJson(await rowData(ours, slab)) !== datumJson(await rowData(theirs, slab))) return false;
  return true;
}

/** `other part` is the same quantity in the same units, but with other values. */
type Likeness = "same" | "other part" | "different";

export async function likenessOf(
  existing: Source,
  out: OutDataset,
  unwritten: Dataset["unwritten"],
): Promise<Likeness> {
  const theirs = await openVariable(existing, { path: out.path });
  const ours = await asVariable(existing, out, unwritten);
  const [first, second] = [ours, theirs].map(({ quantity }) => calendarKey(quantity));
  if (first !== second || !sameAttributes(out.attributes, theirs.dataset.attributes, first !== undefined))
    return "different";
  // The one number that a container of attributes holds is of no account.
  const isTopology = textOf(out, "cf_role")?.endsWith("_topology");
  const isContainer =
    !out.shape.length && (isTopology || attribute(out, "grid_mapping_name", "crs_wkt", "spatial_ref"));
  if (isContainer || (await sameValues(ours, theirs))) return "same";
  return textOf(out, "units") === textOf(theirs.dataset, "units") ? "other part" : "different";
}
