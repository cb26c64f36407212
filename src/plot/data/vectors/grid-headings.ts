// How a grid's x and y lie on the Earth.

import { least } from "d3-array";
import type { Coordinate } from "../../../model/field.ts";
import { inGridOrder } from "../../../model/grid-dims.ts";
import type { Note } from "../../../model/note.ts";
import { reason, warning } from "../../../model/note.ts";
import type { Orientation, VectorFrame } from "../../../model/orientation.ts";
import { whole } from "../../../model/selection.ts";
import type { LoadContext } from "../cache/context.ts";
import type { FieldData } from "../fields/field-data.ts";
import type { GridData } from "../fields/grid-data.ts";
import type { MeshData } from "../fields/mesh-data.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import type { Subject } from "../subject/subject.ts";
import { gridDims } from "../subject/subject.ts";
import { isLeftHanded, misfitOf, turnFromEast } from "./grid-turn.ts";
import type { GridHeading, GridLine, Heading } from "./heading.ts";
import type { Lattice } from "./lattice.ts";
import { loadAngles, loadLattice } from "./lattice-data.ts";

/** In degrees. A grid that is turned by less makes no difference that can be seen. */
const MIN_TURN = 1;
const MAX_MISFIT = 5;

type Gridded = GridData | MeshData;

export interface Headed {
  heading: Heading;
  notes: Note[];
}

export const isGridded = (data: FieldData): data is Gridded => data.kind === "grid" || data.kind === "mesh";
export const onEarth = ({ x, y }: FieldData): boolean => x.role === "longitude" && y.role === "latitude";

/** 1 where a dimension's coordinate grows with its index, -1 where it falls, and 0 where it has none. */
async function senseOf({ cached }: LoadContext, { field }: Subject, dim: number): Promise<number> {
  const { coordinate } = field.dims[dim];
  if (coordinate?.dims.length !== 1 || coordinate.role === "longitude") return 0;
  const firstTwo = field.shape.map((size) => whole(Math.min(2, size)));
  const [first, second] = await cached("numbers", coordinateSlice(coordinate, firstTwo));
  return Math.sign(second - first) || 0;
}

/** The directions in which a grid's x and y grow, and whether coordinates say so, not only the order of the samples. */
export async function gridLines(
  context: LoadContext,
  subject: Subject,
  backwards = false,
): Promise<{ lines: GridLine[]; stated: boolean }> {
  const plotted = gridDims(subject);
  const dims = inGridOrder(subject.field.dims, plotted);
  const senses = await Promise.all(dims.map((dim) => senseOf(context, subject, dim)));
  const lines = dims.map((dim, axis): GridLine => {
    const sense = senses[axis] || (backwards && !axis ? -1 : 1);
    return { axis: plotted.indexOf(dim), sign: sense * Math.sign(subject.plan.picks[dim].step) };
  });
  return { lines, stated: senses.every(Boolean) };
}

const headingsOn = (lattice: Lattice, lines: GridLine[]): GridHeading[] =>
  lines.map((line) => ({ by: "grid", lattice, line }));

/** The angles that the file gives for the grid's x, read in the way that fits its lines best. */
async function storedAngles(
  context: LoadContext,
  { subject, kind }: Gridded,
  x: GridHeading,
  paths: string[],
): Promise<{ angles: Float64Array; note: Note } | undefined> {
  const readings = await loadAngles(context, subject, x.lattice, paths);
  // Where components were regridded with their angle, the new lines cannot tell how to read it.
  const usable = readings.filter((angles) => angles.some(Number.isFinite)).slice(0, kind === "grid" ? 1 : undefined);
  const misfit = (angles: Float64Array): number => misfitOf({ ...x, angles });
  const angles = least(usable, misfit);
  if (!angles) return undefined;
  const text = `vectors: turned to east and north by ${paths.join(" and ")}`;
  if (misfit(angles) <= MAX_MISFIT) return { angles, note: reason(text) };
  // MOM's angles run clockwise, and some grids for CICE have kept that.
  const negated = usable.map((reading) => reading.map((angle) => -angle));
  const clockwise = negated.find((reading) => misfit(reading) <= MAX_MISFIT);
  return clockwise
    ? { angles: clockwise, note: reason(`${text}, taken clockwise to fit the lines of the grid`) }
    : { angles, note: warning(`${text}, though the lines of the grid run otherwise`, "rotation") };
}

/** A component along a grid, on longitudes and latitudes. Undefined where the grid is not turned. */
export async function turnedToEarth(
  context: LoadContext,
  data: Gridded,
  axis: number,
  orientation: Orientation,
  angle: VectorFrame["angle"],
): Promise<Headed | undefined> {
  const { subject } = data;
  if (data.kind === "grid" && !angle) return undefined;
  const positions = [subject.x, subject.y] as Coordinate[];
  const lattice = await loadLattice(context, data, positions);
  const { lines, stated } = await gridLines(context, subject, orientation.backwards);
  const ways = headingsOn(lattice, lines);
  const mirrored = isLeftHanded(ways);
  // A model's own grid is right-handed, so its rows must have been reversed since.
  const reversed = mirrored && (orientation.rightHanded || data.kind === "grid");
  const traced = axis && reversed ? { ...ways[0], line: { ...ways[0].line, quarterTurn: true } } : ways[axis];
  const offset = (axis * (mirrored && !reversed ? -Math.PI : Math.PI)) / 2;
  const stored = angle && (await storedAngles(context, data, ways[0], angle));
  if (!stored && data.kind === "grid") return undefined;
  const names = positions.map(({ name }) => name).join(" and ");
  const heading = { ...traced, angles: stored?.angles, offset };
  const notes = [stored?.note ?? reason(`vectors: turned to east and north by the lines of ${names}`)];
  if (!mirrored || stated || data.kind === "grid") return { heading, notes };
  const guess = reversed ? "a quarter turn anticlockwise from x" : "to grow with its index";
  const doubt = warning(
    `vectors: the grid is left-handed and has no x and y to say how it runs; y is taken ${guess}`,
    "rotation",
  );
  return { heading, notes: [...notes, doubt] };
}

/** The lattice of a grid that is not lined up with east and north. */
export async function turnedLattice(context: LoadContext, data: FieldData): Promise<Lattice | undefined> {
  const { subject } = data;
  if (!isGridded(data) || subject.needs.space === "polar" || (data.kind === "grid" && onEarth(data))) return undefined;
  const positions = onEarth(data) ? ([subject.x, subject.y] as Coordinate[]) : subject.field.geometry.positions;
  const spans = (dim: number): boolean => Boolean(positions?.some(({ dims }) => dims.includes(dim)));
  if (positions?.[0].role !== "longitude" || !gridDims(subject).every(spans)) return undefined;
  const lattice = await loadLattice(context, data, positions);
  const ways = headingsOn(lattice, (await gridLines(context, subject)).lines);
  return turnFromEast(ways[0]) > MIN_TURN || isLeftHanded(ways) ? lattice : undefined;
}
