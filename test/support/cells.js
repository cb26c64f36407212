// Awkward meshes, and a reference that finds their faces by winding numbers. It shares no code with the product.

const RADIANS = Math.PI / 180;

export const directionOf = ([x, y]) => [
  Math.cos(y * RADIANS) * Math.cos(x * RADIANS),
  Math.cos(y * RADIANS) * Math.sin(x * RADIANS),
  Math.sin(y * RADIANS),
];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** From -0.5 to 0.5, and the same for the same numbers. */
const jitter = (...numbers) =>
  (Math.abs(Math.sin(dot([...numbers, 0], [12.9898, 78.233, 37.719])) * 43758.5453) % 1) - 0.5;

/** Blocks of 2 by 2 squares, as lists of [column, row]: an L with a square, a dart with a kite, triangles, and a hole. */
const BLOCKS = [
  ["00 10 20 21 11 12 02 01", "11 21 22 12"],
  ["00 10 20 11 02 01", "20 21 22 12 02 11"],
  ["00 10 11", "00 11 01", "10 20 21 11", "01 11 21 22 12 02"],
  ["00 10 20 21 22 12 11 01"],
].map((faces) => faces.map((face) => face.split(" ").map((corner) => [...corner].map(Number))));

/** `place` takes a column and a row, each shifted a little. Every other face winds the other way. */
export function patchwork(columns, rows, place, closed = false) {
  const across = closed ? columns : columns + 1;
  const points = Array.from({ length: across * (rows + 1) }, (_, node) => {
    const [column, row] = [node % across, Math.floor(node / across)];
    return place(column + 0.4 * jitter(column, row, 1), row + 0.4 * jitter(column, row, 2));
  });
  const faces = [];
  for (let row = 0; row < rows; row += 2)
    for (let column = 0; column < columns; column += 2)
      for (const face of BLOCKS[(column / 2 + (3 * row) / 2) % BLOCKS.length]) {
        const nodes = face.map(([right, up]) => (row + up) * across + ((column + right) % across));
        faces.push(faces.length % 2 ? nodes.toReversed() : nodes);
      }
  return { points, faces };
}

/** It crosses the date line, and a face of 24 corners holds each pole. */
export function patchedGlobe() {
  const { points, faces } = patchwork(24, 10, (column, row) => [15 * column + 4, 14.4 * row - 72], true);
  const ring = (row) => Array.from({ length: 24 }, (_, column) => 24 * row + column);
  return { points, faces: [...faces, ring(0), ring(10)], geographic: true };
}

export function cubeGlobe() {
  const latitude = Math.asin(1 / Math.sqrt(3)) / RADIANS;
  const points = [-latitude, latitude].flatMap((y) => [20, 110, 200, 290].map((x) => [x, y]));
  const sides = [0, 1, 2, 3].map((k) => [k, (k + 1) % 4, 4 + ((k + 1) % 4), 4 + k]);
  return { points, faces: [...sides, [0, 1, 2, 3], [4, 5, 6, 7]], geographic: true };
}

/** Equal rectangles, row by row. */
export function rectangles(columns, rows, place = (x, y) => [x, y]) {
  const points = Array.from({ length: (columns + 1) * (rows + 1) }, (_, node) =>
    place(node % (columns + 1), Math.floor(node / (columns + 1))),
  );
  const faces = Array.from({ length: columns * rows }, (_, face) => {
    const first = face + Math.floor(face / columns);
    return [first, first + 1, first + columns + 2, first + columns + 1];
  });
  return { points, faces };
}

export function statedMesh({ points, faces }) {
  const width = faces.reduce((most, { length }) => Math.max(most, length), 0);
  const nodes = new Int32Array(width * faces.length).fill(-1);
  for (const [face, corners] of faces.entries()) nodes.set(corners, width * face);
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  return { x, y, faces: { nodes, width } };
}

/** For `writeHdf5`. `fields` has the values of each field, by its name and under its location. */
export function ugridDatasets(name, mesh, fields) {
  const { x, y, faces } = statedMesh(mesh);
  const units = mesh.geographic ? ["degrees_east", "degrees_north"] : ["m", "m"];
  const attributes = {
    cf_role: "mesh_topology",
    topology_dimension: 2,
    node_coordinates: `${name}_x ${name}_y`,
    face_node_connectivity: `${name}_faces`,
  };
  const valued = Object.entries(fields).flatMap(([location, named]) =>
    Object.entries(named).map(([field, values]) => [
      `${name}_${field}`,
      { data: Float64Array.from(values), attributes: { mesh: name, location } },
    ]),
  );
  return {
    [name]: { data: Int32Array.of(0), attributes },
    [`${name}_x`]: { data: x, attributes: { units: units[0] } },
    [`${name}_y`]: { data: y, attributes: { units: units[1] } },
    [`${name}_faces`]: { data: faces.nodes, shape: [mesh.faces.length, faces.width], attributes: { _FillValue: -1 } },
    ...Object.fromEntries(valued),
  };
}

/** Gives the face that holds a point, or -1. */
export function faceFinder({ points, faces, geographic }) {
  const vectorOf = geographic ? directionOf : ([x, y]) => [x, y, 0];
  const outlines = faces.map((nodes) => nodes.map((node) => vectorOf(points[node])));
  const balls = outlines.map((outline) => {
    const centre = [0, 1, 2].map((k) => outline.reduce((total, corner) => total + corner[k], 0) / outline.length);
    return [centre, Math.max(...outline.map((corner) => Math.hypot(...minus(corner, centre))))];
  });
  return (point) => {
    const here = vectorOf(point);
    const up = geographic ? here : [0, 0, 1];
    return outlines.findIndex((outline, face) => {
      const [centre, radius] = balls[face];
      if ((here[0] - centre[0]) ** 2 + (here[1] - centre[1]) ** 2 + (here[2] - centre[2]) ** 2 > radius ** 2)
        return false;
      const bearings = outline.map((corner) => cross(up, minus(corner, here)));
      const turned = bearings.reduce((total, from, k) => {
        const to = bearings[(k + 1) % bearings.length];
        return total + Math.atan2(dot(cross(from, to), up), dot(from, to));
      }, 0);
      return Math.abs(turned) > Math.PI;
    });
  };
}

export function nearestCorner({ points, faces, geographic }, face, point) {
  const vectorOf = geographic ? directionOf : ([x, y]) => [x, y, 0];
  const distance = (node) => Math.hypot(...minus(vectorOf(points[node]), vectorOf(point)));
  return faces[face].reduce((best, node) => (distance(node) < distance(best) ? node : best));
}
