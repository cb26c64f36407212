// The positions of a mesh's nodes or centres: on the Earth, in a plane, or in a map's plane.

import type { Address } from "../../model/address.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, degreesPer, inDegrees, type Positions, type Role } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { slabsOf } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { StatedMesh } from "../../model/topology.ts";
import { RADIANS } from "../../sphere/vector.ts";
import { gridMappingLocator } from "../mapping/grid-mapping.ts";
import { type MappingLink, mappingLinks } from "../mapping/mapping-link.ts";
import type { MappingLocator } from "../mapping/mapping-readings.ts";
import { rememberedRead } from "../variable/remembered.ts";
import type { Variable } from "../variable/variable.ts";
import type { MeshLayout } from "./layout.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { readFloats } from "./rows.ts";

/** So many of the first positions show what kind they are. */
const SAMPLED_POSITIONS = 2 ** 12;
export const DEGREES_PER_RADIAN = 1 / RADIANS;

export type PointArrays = Pick<StatedMesh, "x" | "y">;

export interface Points {
  geographic: boolean;
  /** As they are stored, but for angles, which are in degrees. */
  coordinates: Positions;
  /** The grid mapping that makes longitudes and latitudes of them. */
  mapping?: string;
  /** They are worked out from `coordinates`, which are not their own. */
  areIndirect?: boolean;
  notes: Note[];
  read(): Promise<PointArrays>;
}

export interface PointRules {
  /** They are longitudes and latitudes whatever their attributes say, with so many degrees to a unit if they name none. */
  degrees?: number;
  /** They are not, whatever their attributes say. */
  planar?: boolean;
  /** For those that name no units. */
  units?: string;
  /** Datasets that may name a grid mapping for them. */
  mappedBy?: Dataset[];
}

function sampleOf({ source }: MeshGroup, variable: Variable): Promise<Float64Array> {
  const { path, index, shape } = variable.quantity;
  const [first] = slabsOf(shape, SAMPLED_POSITIONS);
  return rememberedRead(source, `first positions of ${path}[${index}] without ${source.ignored}`, async () =>
    Float64Array.from(first ? await variable.numbers(first) : []),
  );
}

/** How far the first values lie from 0. */
export async function reachOf(group: MeshGroup, address: Address): Promise<number> {
  const sample = await sampleOf(group, await group.open(address));
  return sample.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
}

/** Models that run in a plane write zeros for their longitudes and latitudes. */
export async function areBlank(group: MeshGroup, [x, y]: Address[]): Promise<boolean> {
  return !(await reachOf(group, x)) && !(await reachOf(group, y));
}

function asCoordinate({ quantity }: Variable, role: Role, units?: string): Coordinate {
  const { name, title, index, notes, shape } = quantity;
  return {
    ...quantity,
    // One dataset may hold both axes.
    ...(index ? { name: `${name}_${role}`, title: role } : { name, title }),
    units: quantity.units ?? units,
    notes: notes?.filter(({ warning }) => warning),
    role,
    dims: [...shape.keys()],
  };
}

/** How many degrees a stored unit of longitudes and latitudes is. */
export const factorOf = ([{ recipe, units }]: Positions): number =>
  recipe?.by === "scaled" ? recipe.factor : (degreesPer(units) ?? 1);

/** The first of some positions, with angles in degrees. */
export async function firstPoints(group: MeshGroup, positions: Positions): Promise<PointArrays> {
  const factor = positions[0].role === "longitude" ? factorOf(positions) : 1;
  const [x, y] = await mapInTurn(positions, async ({ path, index }) =>
    (await sampleOf(group, await group.open({ path, index }))).map((value) => value * factor),
  );
  return { x, y };
}

const pathsOf = (coordinates: Positions): string => [...new Set(coordinates.map(({ path }) => path))].join(" and ");

function onEarth(variables: Variable[], { degrees, units }: PointRules): Points {
  const stated = variables.map((variable, axis) => asCoordinate(variable, axis ? "latitude" : "longitude", units));
  const factors = stated.map(({ units }) => degreesPer(units) ?? degrees ?? 1);
  const coordinates = stated.map((coordinate, axis) => inDegrees(coordinate, factors[axis])) as Positions;
  return {
    geographic: true,
    coordinates,
    notes: factors[0] === DEGREES_PER_RADIAN ? [reason(`mesh: ${pathsOf(coordinates)} are in radians`)] : [],
    read: async () => ({
      x: await readFloats(variables[0], factors[0]),
      y: await readFloats(variables[1], factors[1]),
    }),
  };
}

const inPlane = ([x, y]: Variable[], { units }: PointRules): Points => ({
  geographic: false,
  coordinates: [asCoordinate(x, "x", units), asCoordinate(y, "y", units)],
  notes: [],
  read: async () => ({ x: await readFloats(x), y: await readFloats(y) }),
});

function locatorOver(link: MappingLink, coordinates: Positions, { x, y }: PointArrays): Promise<MappingLocator> {
  const at = (point: number): [number, number] => [x[point], y[point]];
  return gridMappingLocator(link, { dims: [0, 0], coordinates, notes: [], read: async () => at }, [x.length]);
}

async function projected(group: MeshGroup, variables: Variable[], plane: Points, link: MappingLink): Promise<Points> {
  const { coordinates } = plane;
  const [x, y] = await mapInTurn(variables, (variable) => sampleOf(group, variable));
  const { notes } = await locatorOver(link, coordinates, { x, y });
  return {
    geographic: true,
    coordinates,
    mapping: link.path,
    notes,
    async read() {
      const stored = await plane.read();
      const { locate } = await locatorOver(link, coordinates, stored);
      const [x, y] = [stored.x, stored.y].map((axis) =>
        axis instanceof Float64Array ? axis : Float64Array.from(axis),
      );
      for (let point = 0; point < x.length; point++) [x[point], y[point]] = locate(point, point);
      return { x, y };
    },
  };
}

async function mappedOrPlanar(group: MeshGroup, variables: Variable[], rules: PointRules): Promise<Points> {
  const plane = inPlane(variables, rules);
  if (rules.planar || ignores(group.source, "grid-mapping")) return plane;
  const holders = [group.field ?? [], variables[0].dataset, rules.mappedBy ?? []].flat();
  const links = holders.flatMap((holder) => unlessFaulty(() => mappingLinks(group.around(holder))) ?? []);
  const faults: Note[] = [];
  for (const link of new Map(links.map((link) => [link.path, link])).values()) {
    try {
      return await projected(group, variables, plane, link);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      const text = `grid mapping: ${link.path} cannot be used, so the mesh stays in its plane: ${error.message}`;
      faults.push(warning(text, "grid-mapping"));
    }
  }
  return { ...plane, notes: faults.slice(0, 1) };
}

export async function pointsOf(group: MeshGroup, addresses: Address[], rules: PointRules = {}): Promise<Points> {
  const variables = await mapInTurn(addresses, ({ path, index }) => group.open({ path, index }));
  const [x, y] = variables.map(({ quantity }) => quantity);
  if (!x.numeric || !y.numeric) throw new DataError(`${x.path} and ${y.path} are not both numeric`);
  if (String(x.shape) !== String(y.shape))
    throw new DataError(`${x.path} (${formatShape(x.shape)}) and ${y.path} (${formatShape(y.shape)}) differ in shape`);
  const areAngles = rules.degrees !== undefined || (x.role === "longitude" && y.role === "latitude");
  if (!areAngles || rules.planar) return mappedOrPlanar(group, variables, rules);
  const points = onEarth(variables, rules);
  const isLength = y.units !== undefined && !degreesPer(y.units) && !/^deg/i.test(y.units);
  // ADCIRC and SCHISM call them longitudes and latitudes in a plane too. A stray fill must not count for that.
  const sample = (await sampleOf(group, variables[1])).filter((value) => !Number.isNaN(value));
  const beyondPoles = sample.filter((value) => Math.abs(value) > 90.5).length;
  if (beyondPoles <= (isLength ? 0 : sample.length / 2)) return points;
  const plane = await mappedOrPlanar(group, variables, rules);
  const doubt = warning(`mesh: ${pathsOf(plane.coordinates)} are taken as x and y, since they reach beyond the poles`);
  return { ...plane, notes: [doubt, ...plane.notes] };
}

/** What a layout takes from its nodes. */
export function frameOf({
  geographic,
  mapping,
  coordinates,
}: Points): Pick<MeshLayout, "geographic" | "mapping" | "axes"> {
  const [x, y] = coordinates.map(({ name, title, units }) => ({ name, title, units }));
  return { geographic, mapping, axes: geographic ? undefined : [x, y] };
}
