import { median } from "d3-array";
import { indexed } from "./bucket-tree.ts";
import {
  cornersOfCell,
  edgeLength,
  frameOf,
  isPosition,
  longestEdgeOf,
  type Mesh,
  meshPoint,
  type Positions,
  type Shape,
  shortWay,
} from "./mesh.ts";

/** Edges of a grid that are within this many cells of each other are joined. */
const MAX_SEAM = 2.5;
/** Ocean models leave positions over land unset. A cell this many times the usual size leads to such a one. */
const MAX_STRETCH = 30;

export interface QuadPositions extends Positions {
  columns: number;
  /** x is a longitude, though the mesh may be on a plane. */
  longitudes: boolean;
  /** The positions are a whole grid, whose edges may meet. */
  whole: boolean;
}

export interface QuadMesh extends Mesh {
  /** A copy of the first column was added after the last, to close the grid round the globe. */
  wrapped: boolean;
  /** A mirrored copy of the last row was added, to close the fold of a tripolar grid. */
  folded: boolean;
}

function shapeOf(positions: QuadPositions): Shape {
  const { x, y, sphere, columns, longitudes } = positions;
  const frame = frameOf(positions);
  const vertices = new Float32Array(4 * x.length).fill(Number.NaN);
  for (let i = 0; i < x.length; i++) {
    if (!isPosition(x[i], y[i], sphere)) continue;
    const point = meshPoint(frame, x[i], y[i]);
    for (let k = 0; k < 4; k++) vertices[4 * i + k] = k < 3 ? point[k] : 0;
  }
  return { ...frame, vertices, columns, period: longitudes && !sphere ? 360 / frame.unit[0] : 0 };
}

/** Whether the vertices of an edge lie about one cell from their partners, and beyond the edge rather than within. */
function meets(
  shape: Shape,
  count: number,
  pairAt: (i: number) => [edge: number, inner: number, partner: number],
): boolean {
  let [close, known] = [0, 0];
  for (let i = 0; i < count; i++) {
    const [edge, inner, partner] = pairAt(i);
    const [cell, gap, span] = [
      edgeLength(shape, edge, inner),
      edgeLength(shape, edge, partner),
      edgeLength(shape, inner, partner),
    ];
    if (Number.isNaN(cell + gap)) continue;
    known++;
    if (gap > cell / 20 && gap < MAX_SEAM * cell && span > gap) close++;
  }
  return close > 0.8 * known;
}

/** A grid's vertices, with the column and the row that close it. */
function withSeams(
  values: Float32Array,
  columns: number,
  { wrapped, folded }: Pick<QuadMesh, "wrapped" | "folded">,
): Float32Array {
  const width = 4;
  if (!wrapped && !folded) return values;
  const rows = values.length / columns / width;
  const [allColumns, allRows] = [columns + Number(wrapped), rows + Number(folded)];
  const result = new Float32Array(allColumns * allRows * width);
  for (let row = 0, at = 0; row < allRows; row++)
    for (let column = 0; column < allColumns; column++) {
      const from = row < rows ? row * columns + (column % columns) : rows * columns - 1 - (column % columns);
      for (let k = 0; k < width; k++) result[at++] = values[from * width + k];
    }
  return result;
}

/** A cell round a pole has no place on a plane of longitudes. */
function circlesPole(shape: Shape, cell: number): boolean {
  const xs = cornersOfCell(shape, cell).map((corner) => shape.vertices[4 * corner]);
  return Math.abs(xs.reduce((sum, x, k) => sum + shortWay(xs[(k + 1) % 4] - x, shape.period), 0)) > shape.period / 2;
}

export function quadMesh(positions: QuadPositions): QuadMesh {
  const open = shapeOf(positions);
  const { columns, longitudes, longestEdge, whole } = positions;
  const rows = positions.x.length / columns;
  const closable = whole && longitudes && columns > 7;
  const globe = open.sphere || !closable ? open : shapeOf({ ...positions, sphere: true });
  const top = (rows - 1) * columns;
  const seams = {
    wrapped: closable && meets(globe, rows, (row) => [row * columns, row * columns + 1, (row + 1) * columns - 1]),
    // Rows that surround a plain pole also meet their mirror images, and are closed over it in the same way.
    folded:
      closable && open.sphere && meets(globe, columns, (i) => [top + i, top + i - columns, top + columns - 1 - i]),
  };
  const shape = {
    ...open,
    columns: columns + Number(seams.wrapped),
    vertices: withSeams(open.vertices, columns, seams),
  };
  const lengths = new Float64Array(shape.vertices.length / 4 - shape.columns).map((_, cell) =>
    (cell + 1) % shape.columns ? longestEdgeOf(shape, cell) : Number.NaN,
  );
  const step = Math.ceil(lengths.length / 5000);
  const usual = median(lengths.filter((length, cell) => cell % step === 0 && length > 0)) ?? 0;
  const limit = longestEdge ?? (longitudes ? Math.max(MAX_STRETCH * usual, 5) : Number.MAX_VALUE);
  const cells: number[] = [];
  for (let cell = 0; cell < lengths.length; cell++)
    if (lengths[cell] > 0 && lengths[cell] <= limit && !(shape.period && circlesPole(shape, cell))) cells.push(cell);
  return { ...indexed(shape, new Int32Array(cells)), ...seams };
}
