import { textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { warning } from "../../model/note.ts";
import { childPath, parentPath } from "../../model/path.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import { rankOf } from "../cf/auxiliary-axes.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, findInTurn } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { isGeographic } from "../core/positions.ts";
import { liesApart } from "../products/gpm.ts";
import { rememberedRead } from "../variable/remembered.ts";
import { isPosition, statedRole } from "../variable/roles.ts";
import { type Candidate, mayDescribe, searchPositions } from "./position-search.ts";

/** HDF-EOS swaths keep their times in a group beside that of their data. */
const GEOLOCATION_GROUP = "Geolocation Fields";

/** Where sizes cannot tell the dimensions apart, longitude is the last, as COARDS has it. */
function linkedBySize(field: Draft, dataset: Dataset, coordinate: Coordinate): Finding[] {
  const { path, role, dims, shape } = coordinate;
  const isRecord = (dim: number): boolean => Boolean(dataset.dims[dim]?.record);
  const fitting = [...field.shape.keys()].filter(
    (dim) => field.shape[dim] === shape[0] && isRecord(dim) === isRecord(dims[0]),
  );
  if (dims.length > 1 || fitting.length < 2)
    return [{ auxiliary: coordinate }, linkNote("coordinate", path, "its name and its size")];
  const dim = role === "time" ? dims[0] : fitting[fitting.length - (role === "longitude" ? 1 : 2)];
  return [
    { auxiliary: { ...coordinate, dims: [dim] } },
    warning(`${path} is taken to run along dimension ${dim}, though several have its size`, "guesses"),
  ];
}

function linked(field: Draft, { source, dataset }: Neighbours, { other, coordinate }: Candidate): Finding[] {
  // A forecast's scalar reference time leaves its steps to be dated.
  const isKnown = coordinatesOf(field).some(
    ({ role, dims }) => role === coordinate.role && (dims.length || role !== "time"),
  );
  if (isKnown) return [];
  const sharesNames = coordinate.dims.every((dim, i) => dataset.dims[dim]?.name && other.dims[i]?.name);
  const stated = Boolean(coordinate.time ?? statedRole(other, coordinate.units));
  if (!(sharesNames && stated) && ignores(source, "guesses")) return [];
  if (sharesNames) {
    const by = `its ${stated ? "attributes" : "name"} and the dimensions that it shares`;
    return [{ auxiliary: coordinate }, linkNote("coordinate", other.path, by)];
  }
  const findings = linkedBySize(field, dataset, coordinate);
  if (coordinate.role !== "time" || stated || coordinate.units) return findings;
  return [...findings, warning(`${other.path} is taken for the time by its name and size alone`, "guesses")];
}

/** Each dataset of a group asks this of all the others. */
async function mayBeTime(neighbours: Neighbours, { path, shape, dims }: Dataset): Promise<boolean> {
  const isTime = async (): Promise<boolean> => (await neighbours.open({ path })).quantity.role === "time";
  if (!shape || !neighbours.match(shape, dims)) return false;
  return Boolean(await unlessFaulty(() => rememberedRead(neighbours.source, `${path} is a time`, isTime)));
}

/** Those that date the values best come first. */
async function timesFor(field: Draft, neighbours: Neighbours): Promise<Candidate[]> {
  const { dataset, group, source } = neighbours;
  // A file may have several sets of times. A time has no use for another, and one that was named is not replaced.
  if (field.role === "time" || textOf(dataset, "DEPEND_0") || hasEveryAxis(field)) return [];
  const groups = [group, childPath(parentPath(group), GEOLOCATION_GROUP)];
  const paths = groups.flatMap((searched) => neighbours.members(searched));
  const times = await flatMapInTurn(paths, async (path) => {
    const other = mayDescribe(neighbours, path) ? findDataset(source, path) : undefined;
    const coordinate =
      other?.shape?.length === 1 && (await mayBeTime(neighbours, other)) ? await neighbours.shared(other) : undefined;
    return other && coordinate?.role === "time" && coordinate.dims.length === 1 ? [{ other, coordinate }] : [];
  });
  return times.sort((a, b) => rankOf(neighbours, b.coordinate) - rankOf(neighbours, a.coordinate));
}

const hasEveryAxis = ({ dims }: Draft): boolean => dims.every(({ coordinate }) => coordinate);

/** Beside a time of its own, a bare `lat` may be a spacecraft's, in any frame. */
function addsToAxes(field: Draft, { other, coordinate }: Candidate): boolean {
  const alongTime = coordinate.dims.every((dim) => field.dims[dim].coordinate?.role === "time");
  return !alongTime || statedRole(other, coordinate.units) !== undefined;
}

async function positionFindings(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const isPlaced = hasEveryAxis(field) && (field.frame || textOf(neighbours.dataset, "grid_mapping"));
  if (isPlaced || field.healpix?.stated || field.sweeps || isGeographic(field)) return [];
  const { candidates, doubts } = await searchPositions(neighbours);
  if (doubts.length && ignores(neighbours.source, "guesses")) return [];
  const wanted = candidates.filter(
    (candidate) => !liesApart(neighbours, candidate.other) && (!hasEveryAxis(field) || addsToAxes(field, candidate)),
  );
  const findings = await findInTurn(field, wanted, (known, candidate) => linked(known, neighbours, candidate));
  return findings.length || !candidates.length ? [...findings, ...doubts] : [];
}

/** Longitudes, latitudes and times that nothing points to, known by their units or names. */
export const unlinkedCoordinates: Convention = {
  async describe(field, neighbours) {
    if (isPosition(field)) return [];
    const times = await timesFor(field, neighbours);
    const dated = await findInTurn(field, times, (known, candidate) => linked(known, neighbours, candidate));
    return [...dated, ...(await positionFindings(field, neighbours))];
  },
};
