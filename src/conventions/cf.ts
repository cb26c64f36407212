import { textOf } from "../model/attributes.ts";
import type { Coordinate, Field } from "../model/field.ts";
import { baseName } from "../model/path.ts";
import { findDataset } from "../model/source.ts";
import type { Neighbours } from "./neighbours.ts";
import { roleByName } from "./roles.ts";

/** HDF-EOS swaths keep positions and times in a group beside that of their data. */
const GEOLOCATION_GROUP = "Geolocation Fields";

function withBounds(neighbours: Neighbours, coordinate: Coordinate | undefined): Coordinate | undefined {
  const dataset = coordinate && findDataset(neighbours.source, coordinate.path);
  const bounds = dataset && neighbours.find(textOf(dataset, "bounds"));
  const fits = bounds?.shape?.length === 2 && bounds.shape[0] === coordinate?.shape[0] && bounds.shape[1] === 2;
  return coordinate && fits ? { ...coordinate, bounds: bounds.path } : coordinate;
}

/** Dimension scales, coordinate variables, and the `coordinates` attribute. */
export function applyCf(field: Field, neighbours: Neighbours): void {
  const { dataset } = neighbours;
  const named = (textOf(dataset, "coordinates") ?? "").split(/[\s,]+/).flatMap((name) => neighbours.find(name) ?? []);
  for (const [dim, { name, scale }] of dataset.dims.entries()) {
    const candidate = neighbours.find(scale ?? name);
    const belongs = scale || candidate?.dims[0]?.name === name;
    field.dims[dim].coordinate ??= withBounds(
      neighbours,
      belongs ? neighbours.coordinate(candidate, [dim]) : undefined,
    );
    const texts = [...(belongs && candidate ? [candidate] : []), ...named].filter(({ type, shape, dims }) => {
      const rank = { string: 1, char: 2 }[type.class as string];
      return shape?.length === rank && shape?.[0] === field.shape[dim] && (dims[0].name ?? name) === name;
    });
    field.dims[dim].labels ??= texts[0]?.path;
  }
  const taken = field.dims.map(({ coordinate }) => coordinate?.path);
  field.auxiliary.push(
    ...named.filter(({ path }) => !taken.includes(path)).flatMap((other) => neighbours.shared(other) ?? []),
  );
}

/** Longitudes, latitudes and times that nothing points to, known by their units or names. */
export function adoptUnlinkedCoordinates(field: Field, neighbours: Neighbours): void {
  const { source, dataset, group } = neighbours;
  const known = (): Coordinate[] => [...field.dims.flatMap(({ coordinate }) => coordinate ?? []), ...field.auxiliary];
  if (field.role !== "longitude" && field.role !== "latitude" && field.dims.some(({ coordinate }) => !coordinate)) {
    // Without dimension names only a size links two datasets, so then the name must say what it is.
    const unnamed = dataset.dims.every(({ name }) => !name);
    const paths = [group, `${group.replace(/\/[^/]*$/, "")}/${GEOLOCATION_GROUP}`].flatMap((at) =>
      neighbours.members(at),
    );
    for (const path of paths.filter((path) => !unnamed || roleByName(baseName(path)))) {
      const candidate = neighbours.shared(findDataset(source, path));
      const { role, dims = [] } = candidate ?? {};
      const wanted = role === "longitude" || role === "latitude" || (role === "time" && dims.length === 1);
      if (candidate && wanted && dims.length && !known().some((other) => other.role === role))
        field.auxiliary.push(placeOnSquareGrid(field, candidate, unnamed));
    }
  }
  for (const [dim, dimension] of field.dims.entries()) {
    const along = field.auxiliary.filter(({ dims, role }) => role && dims.length === 1 && dims[0] === dim);
    // Both longitude and latitude along one dimension mean stations or a track, which neither of them orders.
    const chosen = along.length === 1 ? along[0] : along.find(({ role }) => role === "time");
    if (dimension.coordinate || !chosen) continue;
    dimension.coordinate = withBounds(neighbours, chosen);
    field.auxiliary = field.auxiliary.filter((other) => other !== chosen);
  }
}

/** Where sizes cannot tell the dimensions apart, longitude is the last, as COARDS has it. */
function placeOnSquareGrid(field: Field, coordinate: Coordinate, unnamed: boolean): Coordinate {
  if (!unnamed || coordinate.dims.length !== 1 || coordinate.role === "time") return coordinate;
  const fitting = [...field.shape.keys()].filter((dim) => field.shape[dim] === coordinate.shape[0]);
  return { ...coordinate, dims: [fitting.at(coordinate.role === "longitude" ? -1 : -2) ?? fitting[0]] };
}
