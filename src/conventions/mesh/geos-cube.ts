// GEOS's restarts and older output stack the six faces of its cubed sphere, and only number the rows and columns.

import { attribute, numberOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { warning } from "../../model/note.ts";
import { ROOT } from "../../model/path.ts";
import { anglesOf, plus, unitVector, type Vector } from "../../sphere/vector.ts";
import type { Draft } from "../core/findings.ts";
import { countFromOne } from "./counting-axes.ts";
import type { MeshLayout } from "./layout.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { indexIn, meshOfCorners, packedPatches } from "./patches.ts";
import { checkEntries } from "./rows.ts";

/** The latitude of the cube's corners, in radians. */
const CORNER = Math.asin(1 / Math.sqrt(3));
/** The longitude and the hemisphere of each face's first corner, of the end of its first row, and of that of its first column. */
const FACES = [
  [305, -1, 35, -1, 305, 1],
  [35, -1, 125, -1, 35, 1],
  [35, 1, 125, 1, 305, 1],
  [125, 1, 125, -1, 215, 1],
  [215, 1, 215, -1, 305, 1],
  [215, -1, 125, -1, 305, -1],
];
const LARGEST_SIDE = 6000;

/** The grid is gnomonic, with equal arcs along the cube's edges. */
function readCube(side: number): ReturnType<typeof meshOfCorners> {
  const nodes = packedPatches(6, side + 1, side + 1);
  const [x, y] = [0, 1].map(() => new Float64Array(6 * nodes.steps[0]));
  const shares = Array.from(
    { length: side + 1 },
    (_, i) => (1 + Math.SQRT2 * Math.tan(CORNER * ((2 * i) / side - 1))) / 2,
  );
  for (const [face, stated] of FACES.entries()) {
    const [first, ...ends] = [0, 2, 4].map(
      (at): Vector => unitVector(stated[at], (stated[at + 1] * CORNER * 180) / Math.PI),
    );
    const [across, up] = ends.map((end) => plus(end, first, -1));
    for (let row = 0; row <= side; row++) {
      const start = plus(first, up, shares[row]);
      for (let column = 0; column <= side; column++) {
        const node = indexIn(nodes, face, row, column);
        [x[node], y[node]] = anglesOf(plus(start, across, shares[column]));
      }
    }
  }
  return meshOfCorners({ x, y }, nodes, packedPatches(6, side, side));
}

/** For a field whose last two dimensions are a "latitude" from 1 to 6N and a "longitude" from 1 to N. */
export async function geosCubeLayout({ source }: MeshGroup, field: Draft): Promise<MeshLayout | undefined> {
  const [rows, columns] = field.dims.slice(-2);
  const side = columns?.size;
  if (!side || rows.size !== 6 * side || rows.size <= 90 || side > LARGEST_SIDE) return undefined;
  if (rows.coordinate?.role !== "latitude" || columns.coordinate?.role !== "longitude") return undefined;
  const paths = [rows.coordinate.path, columns.coordinate.path];
  if (!(await countFromOne(source, [rows.coordinate, columns.coordinate]))) return undefined;
  const file = source.describe(ROOT);
  if (attribute(file, "STRETCH_FACTOR") && numberOf(file, "STRETCH_FACTOR") !== 1)
    throw new DataError("the file has a STRETCH_FACTOR and no positions for its cubed sphere");
  async function read(): Promise<ReturnType<typeof readCube>> {
    checkEntries(field.path, 4 * rows.size * side);
    return readCube(side);
  }
  return {
    convention: "GEOS's cubed sphere",
    statedBy: paths[0],
    geographic: true,
    datasets: paths,
    places: [{ location: "face", dims: [rows, columns].map(({ name, size }) => ({ name, size })), noun: "cell", read }],
    notes: [
      warning(
        `mesh: ${paths.join(" and ")} only count to 6N and N, so the grid is taken for GEOS's C${side}`,
        "guesses",
      ),
    ],
  };
}
