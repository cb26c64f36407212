import { attribute, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { reason, warning } from "../../model/note.ts";
import { baseName, childPath, parentPath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import { MAX_SEARCHED_SIBLINGS } from "../core/neighbours.ts";
import { statesDates } from "../variable/dates.ts";
import { groupText, remembered } from "../variable/remembered.ts";
import { type Restated, withAttributes, withNote } from "../variable/restated.ts";

const CALENDAR_NAMES = ["calendar", "calendar_type", "month_lengths"];
const INHERITED = ["units", ...CALENDAR_NAMES, "leap_year", "leap_month"];
const BOUNDS_NAME = /_?(bnds?|bounds?|vertices|edges)$/i;

/** The name of each dataset of bounds in a group, with the path of its coordinate. */
function ownersIn(source: Source, group: string): Map<string, string> {
  const paths = unlessFaulty(() => source.children(group)) ?? [];
  const owners = (paths.length > MAX_SEARCHED_SIBLINGS ? [] : paths).flatMap((path): [string, string][] => {
    const bounds = textOf(findDataset(source, path) ?? { attributes: [] }, "bounds", "climatology");
    return bounds ? [[baseName(bounds), path]] : [];
  });
  return new Map(owners);
}

/** Only the coordinate says that a dataset is its bounds, so the likely names are tried before the whole group. */
function ownerOf(source: Source, { path, name, shape, dims }: Dataset): Dataset | undefined {
  const namedLikeBounds = BOUNDS_NAME.test(name);
  const holdsPairs = shape?.at(-1) === 2;
  const mayHoldVertices = dims.at(-1)?.name && (holdsPairs || shape?.length === 2);
  if (!shape?.length || !(namedLikeBounds || mayHoldVertices)) return undefined;
  const group = parentPath(path);
  const likely = [dims[0].name, name.replace(BOUNDS_NAME, "")]
    .flatMap((other) => (other && other !== name ? (findDataset(source, childPath(group, other)) ?? []) : []))
    .find((owner) => baseName(textOf(owner, "bounds", "climatology") ?? "") === name);
  if (likely || !(namedLikeBounds || holdsPairs)) return likely;
  const owner = remembered(source, `bounds in ${group}`, () => ownersIn(source, group)).get(name);
  return owner ? findDataset(source, owner) : undefined;
}

/** Some models name their calendar only for the file, or for the time that their other times run along. */
function withCalendarDoubt(source: Source, dataset: Dataset, units: string): Restated {
  const { path, dims } = dataset;
  if (attribute(dataset, ...CALENDAR_NAMES)) return dataset;
  const axis = dims[0]?.name ? findDataset(source, childPath(parentPath(path), dims[0].name)) : undefined;
  const ofAxis = axis && textOf(axis, "units") === units ? textOf(axis, "calendar") : undefined;
  const calendar = ofAxis ?? groupText(source, "/", "calendar");
  if (!calendar || /standard|gregorian/i.test(calendar)) return dataset;
  const other = `${ofAxis ? axis?.path : "the file"} names "${calendar}"`;
  return withNote(dataset, warning(`${path} names no calendar and is dated in the standard one, though ${other}`));
}

/** CF lets cell bounds take their units and their calendar from their coordinate, each where they have none. */
export function withInheritedUnits(dataset: Restated, source: Source): Restated {
  const units = textOf(dataset, "units");
  if (units && (attribute(dataset, "calendar") || !statesDates(units))) return dataset;
  const owner = ownerOf(source, dataset);
  if (!owner) return units ? withCalendarDoubt(source, dataset, units) : dataset;
  const lacking = INHERITED.filter((name) => (name === "units" ? !units : !attribute(dataset, name)));
  const inherited = lacking.flatMap((name) => attribute(owner, name) ?? []);
  const names = inherited.map(({ name }) => name).join(" and ");
  return withAttributes(dataset, inherited, reason(`bounds: ${dataset.path} takes the ${names} of ${owner.path}`));
}
