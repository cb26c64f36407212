import { textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, coordinatesOf, type Field, positionsOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { addNotes, reason, warning } from "../../model/note.ts";
import { baseName } from "../../model/path.ts";
import { slabsOf } from "../../model/selection.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import { rankOf } from "../cf/auxiliary-axes.ts";
import { noteLink } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { remembered } from "../variable/remembered.ts";
import { roleByName, statedRole } from "../variable/roles.ts";

/** HDF-EOS swaths keep positions and times in a group beside that of their data. */
const GEOLOCATION_GROUP = "Geolocation Fields";
/** So many of the first positions show what range they have. */
const CHECKED_POSITIONS = 2 ** 16;

const isPosition = ({ role }: Pick<Field, "role">): boolean => role === "longitude" || role === "latitude";

/** Where sizes cannot tell the dimensions apart, longitude is the last, as COARDS has it. */
function adoptBySize(field: Field, dataset: Dataset, coordinate: Coordinate): void {
  const { path, role, dims, shape } = coordinate;
  const isRecord = (dim: number): boolean => Boolean(dataset.dims[dim]?.record);
  const fitting = [...field.shape.keys()].filter(
    (dim) => field.shape[dim] === shape[0] && isRecord(dim) === isRecord(dims[0]),
  );
  if (dims.length > 1 || fitting.length < 2) {
    field.auxiliary.push(coordinate);
    noteLink(field, "coordinate", path, "its name and its size");
    return;
  }
  const dim = role === "time" ? dims[0] : fitting[fitting.length - (role === "longitude" ? 1 : 2)];
  field.auxiliary.push({ ...coordinate, dims: [dim] });
  addNotes(field, warning(`${path} is taken to run along dimension ${dim}, though several have its size`, "guesses"));
}

function adopt(field: Field, { source, dataset }: Neighbours, coordinate: Coordinate, other: Dataset): void {
  const sharesNames = coordinate.dims.every((dim, i) => dataset.dims[dim]?.name && other.dims[i]?.name);
  const stated = Boolean(coordinate.time ?? statedRole(other, coordinate.units));
  if (!(sharesNames && stated) && ignores(source, "guesses")) return;
  if (sharesNames) {
    field.auxiliary.push(coordinate);
    noteLink(
      field,
      "coordinate",
      other.path,
      `its ${stated ? "attributes" : "name"} and the dimensions that it shares`,
    );
  } else adoptBySize(field, dataset, coordinate);
  if (coordinate.role === "time" && !stated && !coordinate.units && !sharesNames)
    addNotes(field, warning(`${other.path} is taken for the time by its name and size alone`, "guesses"));
}

/** Longitudes, latitudes and times that nothing points to, known by their units or names. */
export function adoptUnlinkedCoordinates(field: Field, neighbours: Neighbours): void {
  const { source, dataset, group } = neighbours;
  if (isPosition(field) || field.dims.every(({ coordinate }) => coordinate)) return;
  // Without dimension names only a size links two datasets, so then the name must say what it is.
  const unnamed = dataset.dims.every(({ name }) => !name);
  const groups = [group, `${group.replace(/\/[^/]*$/, "")}/${GEOLOCATION_GROUP}`];
  const paths = groups.flatMap((at) => neighbours.members(at)).filter((path) => !unnamed || roleByName(baseName(path)));
  // A file may have several sets of times. A time has no use for another, and one that was named is not replaced.
  const wantsTime = field.role !== "time" && !textOf(dataset, "DEPEND_0");
  const candidates = paths.flatMap((path) => {
    const other = findDataset(source, path);
    const candidate = neighbours.shared(other);
    if (!other || !candidate?.dims.length) return [];
    const wanted = isPosition(candidate) || (wantsTime && candidate.role === "time" && candidate.dims.length === 1);
    return wanted ? [{ other, candidate, rank: rankOf(neighbours, candidate) }] : [];
  });
  for (const { other, candidate } of candidates.sort((a, b) => b.rank - a.rank)) {
    // A forecast's scalar reference time leaves its steps to be dated.
    const known = coordinatesOf(field).some(
      ({ role, dims }) => role === candidate.role && (dims.length || role !== "time"),
    );
    if (!known) adopt(field, neighbours, candidate, other);
  }
}

/** How far the first values lie from 0; NaN where they cannot be read. */
function reachOf({ source, open }: Neighbours, { path, index, shape }: Coordinate): number {
  return remembered(source, `reach of ${path}[${index}]`, () => {
    const [first] = slabsOf(shape, CHECKED_POSITIONS);
    const values = first && unlessFaulty(() => open({ path, index }).numbers(first));
    if (!values) return Number.NaN;
    return Array.from(values, Math.abs).reduce((most, size) => (size > most ? size : most), 0);
  });
}

/** Names such as `ra` and `dec` mean nothing else, and a longitude beyond 24 is in neither hours nor radians. */
function isPlainlySky(neighbours: Neighbours, [longitude, latitude]: Coordinate[]): boolean {
  if (!longitude.frame || longitude.frame !== latitude.frame) return false;
  const around = reachOf(neighbours, longitude);
  return around > 24 && around <= 360 && reachOf(neighbours, latitude) <= 90;
}

/** Without units or a standard name, only their names make longitudes and latitudes of some numbers. */
export function reviewNamedPositions(field: Field, neighbours: Neighbours): void {
  const { source } = neighbours;
  const guessed = coordinatesOf(field).filter((coordinate) => {
    if (!isPosition(coordinate) || coordinate.units || coordinate.recipe) return false;
    return !statedRole(findDataset(source, coordinate.path) ?? { attributes: [] });
  });
  if (ignores(source, "guesses")) {
    for (const coordinate of guessed) Object.assign(coordinate, { role: undefined, frame: undefined });
    return;
  }
  const positions = positionsOf(field) ?? [];
  const used = positions.filter((position) => guessed.includes(position));
  if (!used.length) return;
  const paths = used.map(({ path }) => path.trim()).join(" and ");
  const roles = used.map(({ role }) => role).join(" and ");
  addNotes(
    field,
    isPlainlySky(neighbours, positions)
      ? reason(`positions: ${paths}, by their names; in degrees, by their range`)
      : warning(`${paths}: taken for ${roles} in degrees by name alone`, "guesses"),
  );
}
