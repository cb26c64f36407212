// Where the areas of a field's cells come from: cell_measures, else bounds, else the geometry.
import { draftField } from "../../conventions/field.ts";
import { neighboursOf } from "../../conventions/open.ts";
import { textOf } from "../../model/attributes.ts";
import { areaDims } from "../../model/computing.ts";
import { DataError } from "../../model/errors.ts";
import type { Coordinate, Field, Positions } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { type Note, warning } from "../../model/note.ts";
import { broadcast, product } from "../../model/selection.ts";
import { describeDataset, findDataset, type Source } from "../../model/source.ts";
import { liesOnEdges } from "../../model/topology.ts";
import type { Target } from "../recipes/computation.ts";
import { valuesOf } from "./axis.ts";
import { areasAround, edgesAround, type Measure, meshAreas, polygonArea, widthsBetween } from "./cell-areas.ts";
import type { Spread } from "./stream.ts";

/** In metres, as cdo has it. */
const EARTH_RADIUS = 6_371_000;
const MAX_CELLS = 2 ** 26;

export interface Areas {
  dims: number[];
  units?: string;
  notes: Note[];
  read(): Promise<Spread["values"]>;
}

const from = (origin: string): Note[] => [{ text: `cell areas: from ${origin}` }];

function onSphere({ geometry }: Field, dims: number[], origin: string, steradians: Areas["read"]): Areas {
  if (geometry.surface === "sky") return { dims, units: "sr", notes: from(origin), read: steradians };
  const read = async (): Promise<Float64Array> => (await steradians()).map((area) => area * EARTH_RADIUS ** 2);
  return { dims, units: "m2", notes: from(`${origin}, on a sphere of radius ${EARTH_RADIUS / 1000} km`), read };
}

function inPlane(axes: { units?: string }[], dims: number[], origin: string, read: Areas["read"]): Areas {
  const units = axes.flatMap((axis) => axis.units ?? []).join(" ");
  return { dims, units, notes: from(`${origin}, in the plane`), read };
}

/** Or a warning, where the attribute names what cannot be used. */
async function measured(field: Field, target: Target): Promise<Areas | Note | undefined> {
  const { source } = target.files;
  const dataset = describeDataset(source, field.dataset);
  const name = textOf(dataset, "cell_measures")?.match(/\barea:\s*(\S+)/)?.[1];
  if (!name) return undefined;
  const neighbours = neighboursOf(source, dataset);
  const path = neighbours.find(name)?.path;
  if (!path) return warning(`cell_measures names ${name}, which is not in the file, so the areas are computed`);
  const dims = areaDims(field);
  const areas = await neighbours.shared(describeDataset(source, path));
  if (!areas || areas.edges || !dims.every((dim) => areas.dims.includes(dim)))
    return warning(`cell_measures names ${name}, which does not fit the cells, so the areas are computed`);
  return {
    dims: areas.dims,
    units: areas.units,
    notes: from(`${path}, by cell_measures`),
    read: () => valuesOf(target, areas),
  };
}

async function cornersOf({ bounds, shape }: Coordinate, target: Target): Promise<Float64Array> {
  const corners = await valuesOf(target, { path: bounds as string });
  if (corners.length % product(shape)) throw new DataError(`${bounds} does not fit its coordinate`);
  return corners;
}

function ofAxes(field: Field, axes: Positions, target: Target): Areas {
  const sphere = field.geometry.geographic;
  const widthsOf = async (axis: Coordinate): Promise<Float64Array> => {
    const measure: Measure = sphere ? (axis === axes[0] ? "longitude" : "latitude") : "length";
    if (axis.bounds) return widthsBetween(await cornersOf(axis, target), measure);
    const values = await valuesOf(target, axis);
    const edges = axis.edges
      ? new Float64Array(2 * values.length - 2).map((_, end) => values[(end + 1) >> 1])
      : edgesAround(values, measure);
    return widthsBetween(edges, measure);
  };
  const read = async (): Promise<Float64Array> => {
    const [x, y] = await mapInTurn(axes, widthsOf);
    return new Float64Array(x.length * y.length).map((_, at) => y[Math.floor(at / x.length)] * x[at % x.length]);
  };
  const origin = axes.map(({ bounds, path }) => bounds ?? `the spacing of ${path}`).join(" and ");
  const dims = [axes[1].dims[0], axes[0].dims[0]];
  return sphere ? onSphere(field, dims, origin, read) : inPlane(axes, dims, origin, read);
}

/** A field's description has the bounds of axes only. */
function withCorners(position: Coordinate, source: Source): Coordinate {
  const dataset = position.recipe || position.index !== undefined ? undefined : findDataset(source, position.path);
  const corners = dataset && neighboursOf(source, dataset).find(textOf(dataset, "bounds"));
  const fits =
    corners?.shape &&
    String(corners.shape.slice(0, -1)) === String(position.shape) &&
    corners.shape[position.shape.length] > 2;
  return { ...position, bounds: fits ? corners.path : undefined };
}

function ofCurvedGrid(field: Field, centres: Positions, target: Target): Areas {
  const positions = centres.map((position) => withCorners(position, target.files.source));
  const sphere = field.geometry.geographic;
  const { dims, shape } = positions.reduce((a, b) => (b.dims.length > a.dims.length ? b : a));
  const hasCorners = positions.every((one) => one.bounds && String(one.dims) === String(dims));
  if (positions.some((one) => one.edges || one.dims.some((dim) => !dims.includes(dim))))
    throw new DataError(`the positions of ${field.path} are not the centres of its cells, so it needs cell_measures`);
  const read = async (): Promise<Float64Array> => {
    if (!hasCorners) {
      const [x, y] = await mapInTurn(positions, async (one) =>
        broadcast(
          await valuesOf(target, one),
          one.dims.map((dim) => dims.indexOf(dim)),
          shape,
        ),
      );
      return areasAround(x as Float64Array, y as Float64Array, shape.slice(-2), sphere);
    }
    const [x, y] = await mapInTurn(positions, (one) => cornersOf(one, target));
    const count = x.length / product(shape);
    return new Float64Array(product(shape)).map((_, cell) =>
      polygonArea(
        Array.from({ length: count }, (_, i) => [x[cell * count + i], y[cell * count + i]]),
        sphere,
      ),
    );
  };
  const origin = positions.map(({ bounds, path }) => (hasCorners ? bounds : `the spacing of ${path}`)).join(" and ");
  return sphere ? onSphere(field, dims, origin, read) : inPlane(positions, dims, origin, read);
}

function ofGeometry(field: Field, target: Target): Areas {
  const { topology, healpix, geometry } = field;
  const dims = areaDims(field);
  const size = product(dims.map((dim) => field.shape[dim]));
  if (topology && !liesOnEdges(topology)) {
    const read = async (): Promise<Float64Array> => {
      const mesh = await (await draftField(target.files.source, field.path)).readMesh?.();
      if (!mesh?.faces) throw new DataError(`the mesh of ${field.path} has no faces, so it has no areas`);
      return meshAreas(mesh, topology, size);
    };
    const origin = `the faces of ${topology.statedBy}`;
    return topology.geographic
      ? onSphere(field, topology.dims, origin, read)
      : inPlane(topology.axes ?? [], topology.dims, origin, read);
  }
  if (healpix && geometry.kind === "healpix")
    return onSphere(field, dims, "HEALPix, where all are equal", async () =>
      new Float64Array(size).fill(Math.PI / (3 * healpix.nside ** 2)),
    );
  const own = dims.flatMap((dim) => field.dims[dim].coordinate ?? []);
  const [x, y] = geometry.cellPositions ?? geometry.positions ?? own.toReversed();
  if (geometry.kind === "curvilinear") return ofCurvedGrid(field, [x, y], target);
  if (geometry.kind === "rectilinear" && dims.length === 2) return ofAxes(field, [x, y], target);
  throw new DataError(`the values of ${field.path} fill no cells, so they have no areas; name the dimensions instead`);
}

export async function areasOf(field: Field, target: Target): Promise<Areas> {
  const stated = await measured(field, target);
  const areas = stated && "read" in stated ? stated : ofGeometry(field, target);
  const cells = product(areas.dims.map((dim) => field.shape[dim]));
  if (cells > MAX_CELLS) throw new DataError(`${cells} cells are too many to weigh by area; the limit is ${MAX_CELLS}`);
  return stated && !("read" in stated) ? { ...areas, notes: [stated, ...areas.notes] } : areas;
}
