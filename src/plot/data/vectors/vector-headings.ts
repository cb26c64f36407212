// Which way each of a vector's components points on a plot, and why.

import { gridAxisOf } from "../../../model/grid-dims.ts";
import type { Note } from "../../../model/note.ts";
import { reason, warning } from "../../../model/note.ts";
import type { Orientation, VectorFrame } from "../../../model/orientation.ts";
import type { LoadContext } from "../cache/context.ts";
import type { FieldData } from "../fields/field-data.ts";
import type { MeshData } from "../fields/mesh-data.ts";
import { gridDims } from "../subject/subject.ts";
import type { Headed } from "./grid-headings.ts";
import { gridLines, isGridded, onEarth, turnedLattice, turnedToEarth } from "./grid-headings.ts";

const UNSAID =
  "vectors: the file does not say whether the components are along its turned grid or point east and north";
const UNSAID_ON_EARTH = warning(`${UNSAID}; they are drawn as east and north`, "compass");
const UNSAID_ON_GRID = warning(`${UNSAID}; they are drawn along the grid`, "rotation");
const NO_GRID =
  "vectors: scattered points do not show how their grid runs, so the components are drawn as east and north";
const NO_MESH_AXES = "vectors: a mesh has no x and y of its own, so the components are drawn as east and north";

/** Seen from above, not in a section that follows the terrain. */
const isCurvedOnPlane = (data: FieldData): data is MeshData =>
  data.kind === "mesh" &&
  !onEarth(data) &&
  data.x.units === data.y.units &&
  gridDims(data.subject).every((dim) => gridAxisOf(data.subject.field.dims[dim]) !== undefined);

function orientationNote({ along, evidence, guessed, doubt }: Orientation): Note {
  const text = `vectors: ${along === "earth" ? "eastward and northward" : "along the grid"}, by ${evidence}`;
  if (doubt) return warning(`${text}, though ${doubt}`, along === "earth" ? "compass" : "rotation");
  return guessed
    ? warning(
        `vectors: the file does not say how the components point; they are taken along the grid, by ${evidence}`,
        "rotation",
      )
    : reason(text);
}

/** The plot's axis for a component, where the plot shows the grid's y across and its x up. */
function plotAxisOf(data: FieldData, axis: number): number {
  const { subject, x, y } = data;
  if (onEarth(data) || subject.needs.space === "polar") return axis;
  const [across, up] = [subject.plan.xDim, subject.plan.yDim].map(
    (dim) => dim !== undefined && gridAxisOf(subject.field.dims[dim]),
  );
  const crossed = (across === 1 && up === 0) || (x.role === "latitude" && y.role === "longitude");
  return crossed ? 1 - axis : axis;
}

const alongAxis = (data: FieldData, axis: number, ...notes: Note[]): Headed => ({
  heading: { by: "axis", axis: plotAxisOf(data, axis) },
  notes,
});

async function alongGrid(
  context: LoadContext,
  data: FieldData,
  axis: number,
  orientation: Orientation,
  angle: VectorFrame["angle"],
): Promise<Headed> {
  const said = orientationNote(orientation);
  // A doubt that turns nothing needs no warning.
  const unturned = alongAxis(data, axis, ...(said.warning ? [] : [said]));
  // On a plane, CF's x may be the plane's own; a model's is that of its grid.
  if (isCurvedOnPlane(data) && (orientation.rightHanded || orientation.guessed || orientation.asked)) {
    const { lines } = await gridLines(context, data.subject);
    return { heading: { by: "mesh", placement: data.placement, line: lines[axis] }, notes: [said] };
  }
  if (!onEarth(data)) return unturned;
  if (!isGridded(data)) return alongAxis(data, axis, said, warning(data.kind === "cells" ? NO_MESH_AXES : NO_GRID));
  const turned = await turnedToEarth(context, data, axis, orientation, angle);
  return turned ? { ...turned, notes: [said, ...turned.notes] } : unturned;
}

/** `axis` is 0 for the first component, and `picture` is the field that it is drawn over. */
export async function headingOf(
  context: LoadContext,
  picture: FieldData,
  data: FieldData,
  axis: number,
  { orientations, angle }: VectorFrame,
): Promise<Headed> {
  const orientation = orientations[axis];
  if (orientation?.along === "grid") return alongGrid(context, data, axis, orientation, angle);
  const settled = orientation && !orientation.doubt && onEarth(data);
  const lattice = settled ? undefined : await turnedLattice(context, picture);
  // On a grid that is not turned, both readings are one.
  if (!lattice)
    return alongAxis(data, axis, ...(orientation ? [orientationNote({ ...orientation, doubt: undefined })] : []));
  if (!orientation) return alongAxis(data, axis, onEarth(data) ? UNSAID_ON_EARTH : UNSAID_ON_GRID);
  const said = orientationNote(orientation);
  if (onEarth(data)) return alongAxis(data, axis, said);
  return { heading: { by: "compass", lattice }, notes: [said, reason("vectors: turned onto the axes of the grid")] };
}
