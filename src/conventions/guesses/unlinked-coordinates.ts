import { textOf } from "../../model/attributes.ts";
import { type Coordinate, coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { warning } from "../../model/note.ts";
import { baseName } from "../../model/path.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import { rankOf } from "../cf/auxiliary-axes.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, findInTurn } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { isPosition, roleByName, statedRole } from "../variable/roles.ts";

/** HDF-EOS swaths keep positions and times in a group beside that of their data. */
const GEOLOCATION_GROUP = "Geolocation Fields";

interface Candidate {
  other: Dataset;
  coordinate: Coordinate;
}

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

function searchedPaths(neighbours: Neighbours): string[] {
  const { dataset, group } = neighbours;
  const groups = [group, `${group.replace(/\/[^/]*$/, "")}/${GEOLOCATION_GROUP}`];
  const paths = groups.flatMap((searched) => neighbours.members(searched));
  // Without dimension names only a size links two datasets, so then the name must say what it is.
  return dataset.dims.some(({ name }) => name) ? paths : paths.filter((path) => roleByName(baseName(path)));
}

/** Those that date the values best come first. */
async function candidatesFor(field: Draft, neighbours: Neighbours): Promise<Candidate[]> {
  // A file may have several sets of times. A time has no use for another, and one that was named is not replaced.
  const wantsTime = field.role !== "time" && !textOf(neighbours.dataset, "DEPEND_0");
  const candidates: (Candidate & { rank: number })[] = [];
  for (const path of searchedPaths(neighbours)) {
    const other = findDataset(neighbours.source, path);
    const coordinate = await neighbours.shared(other);
    if (!other || !coordinate?.dims.length) continue;
    const isWanted =
      isPosition(coordinate) || (wantsTime && coordinate.role === "time" && coordinate.dims.length === 1);
    if (isWanted) candidates.push({ other, coordinate, rank: rankOf(neighbours, coordinate) });
  }
  return candidates.sort((a, b) => b.rank - a.rank);
}

/** Longitudes, latitudes and times that nothing points to, known by their units or names. */
export const unlinkedCoordinates: Convention = {
  async describe(field, neighbours) {
    if (isPosition(field) || field.dims.every(({ coordinate }) => coordinate)) return [];
    const candidates = await candidatesFor(field, neighbours);
    return findInTurn(field, candidates, (known, candidate) => linked(known, neighbours, candidate));
  },
};
