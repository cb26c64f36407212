// The benchmark's meshes: an icosahedron whose edges are each cut into equal parts, with steps of a field on its triangles.
import { datasetOf, indicesOf, made, text } from "./data.js";

const DEGREES = 180 / Math.PI;
const RING_LATITUDE = Math.atan(0.5);
const FLOAT64 = { class: "float", bytes: 8 };
const INT32 = { class: "integer", bytes: 4, signed: true };

const ring = (first, sign) =>
  Array.from({ length: 5 }, (_, k) => (first + 72 * k) / DEGREES).map((angle) => [
    Math.cos(RING_LATITUDE) * Math.cos(angle),
    Math.cos(RING_LATITUDE) * Math.sin(angle),
    sign * Math.sin(RING_LATITUDE),
  ]);
const CORNERS = [...ring(0, 1), ...ring(36, -1), [0, 0, 1], [0, 0, -1]];
const SIDES = [0, 1, 2, 3, 4].flatMap((k) => {
  const next = (k + 1) % 5;
  return [
    [k, next, 10],
    [k, 5 + k, next],
    [5 + k, 5 + next, next],
    [5 + next, 5 + k, 11],
  ];
});

function icosahedralMesh(parts) {
  const [x, y] = [0, 1].map(() => new Float64Array(10 * parts ** 2 + 2));
  const faces = new Int32Array(60 * parts ** 2);
  const shared = new Map();
  let [nodes, written] = [0, 0];
  const nodeAt = (side, weights) => {
    const key =
      weights.includes(0) && String(side.flatMap((corner, k) => (weights[k] ? `${corner}:${weights[k]}` : [])).sort());
    if (shared.has(key)) return shared.get(key);
    if (key) shared.set(key, nodes);
    const [a, b, c] = [0, 1, 2].map((axis) =>
      side.reduce((total, corner, k) => total + weights[k] * CORNERS[corner][axis], 0),
    );
    [x[nodes], y[nodes]] = [DEGREES * Math.atan2(b, a), DEGREES * Math.atan2(c, Math.hypot(a, b))];
    return nodes++;
  };
  for (const side of SIDES)
    for (let row = 0, below = []; row <= parts; row++) {
      const here = Array.from({ length: parts - row + 1 }, (_, i) => nodeAt(side, [parts - row - i, i, row]));
      for (let i = 0; i + 1 < below.length; i++) {
        const triangles = [
          below[i],
          below[i + 1],
          here[i],
          ...(i + 1 < here.length ? [below[i + 1], here[i + 1], here[i]] : []),
        ];
        faces.set(triangles, written);
        written += triangles.length;
      }
      below = here;
    }
  return { x, y, faces };
}

/** As `fieldValues`, over longitude and latitude. */
function faceValues({ x, y, faces }, [steps, { start, count }]) {
  const values = new Float32Array(steps.count * count);
  let [at, state] = [0, 1 + 104_729 * steps.start + start];
  for (const step of indicesOf(steps))
    for (let face = start; face < start + count; face++) {
      const [east, north] = [x[faces[3 * face]] / DEGREES + Math.PI, y[faces[3 * face]] / 180 + 0.5];
      state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
      values[at++] =
        Math.cos(4 * Math.PI * north) * Math.sin(3 * east + step / 20) +
        0.5 * Math.sin(7 * north) * Math.sin(east + step / 20) +
        (0.015 * state) / 2 ** 31;
    }
  return values;
}

/** UGRID, with 20 triangles for each of `parts` squared. */
export function meshFile(parts, steps) {
  const [cells, nodes] = [20 * parts ** 2, 10 * parts ** 2 + 2];
  let built;
  const mesh = () => {
    built ??= icosahedralMesh(parts);
    return built;
  };
  const dims = (...names) => names.map((name) => ({ name }));
  const coordinate = (name, units) =>
    datasetOf(`/${name}`, [nodes], {
      type: FLOAT64,
      dims: dims("node"),
      attributes: [text("units", units)],
      read: ([{ start, count }]) => mesh()[name].slice(start, start + count),
    });
  return made(`mesh-${steps}x${cells}.nc`, "netcdf-64bit", [
    datasetOf("/mesh", [], {
      type: INT32,
      attributes: [
        text("cf_role", "mesh_topology"),
        { name: "topology_dimension", type: INT32, values: Int32Array.of(2) },
        text("node_coordinates", "x y"),
        text("face_node_connectivity", "faces"),
      ],
      read: () => Int32Array.of(0),
    }),
    coordinate("x", "degrees_east"),
    coordinate("y", "degrees_north"),
    datasetOf("/faces", [cells, 3], {
      type: INT32,
      dims: dims("face", "corner"),
      read: ([{ start, count }]) => mesh().faces.slice(3 * start, 3 * (start + count)),
    }),
    datasetOf("/field", [steps, cells], {
      dims: dims("step", "face"),
      attributes: [text("mesh", "mesh"), text("location", "face")],
      read: (selection) => faceValues(mesh(), selection),
    }),
  ]);
}
