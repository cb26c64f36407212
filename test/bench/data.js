// The benchmark's files: a smooth field plus 1% noise, as /field.
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writerOf } from "../../dist/bench/library.js";

const kept = process.env.ISOPLETH_BENCH_DATA;
export const folder = kept ?? join(tmpdir(), `isopleth-bench-${process.pid}`);
mkdirSync(folder, { recursive: true });
if (!kept) process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

const FLOAT32 = { class: "float", bytes: 4 };
export const indicesOf = ({ start, count, step }) => Array.from({ length: count }, (_, i) => start + i * step);

/** Spans about -1.5 to 1.5. The last two dimensions are y and x; one before them shifts the pattern. */
export function fieldValues(shape, selection) {
  const [frames, rows, columns] = [[0], [0], ...selection.map(indicesOf)].slice(-3);
  const [height, width] = [1, ...shape].slice(-2);
  const values = new Float32Array(frames.length * rows.length * columns.length);
  let [at, state] = [0, 1 + 7919 * rows[0] + 104_729 * frames[0] + columns[0]];
  for (const frame of frames) {
    const [waves, swell] = [3, 1].map((turns) =>
      Float32Array.from(columns, (i) => Math.sin((2 * Math.PI * turns * i) / width + frame / 20)),
    );
    for (const row of rows) {
      const [a, b] = [Math.cos((4 * Math.PI * row) / height), 0.5 * Math.sin((7 * row) / height)];
      for (let i = 0; i < columns.length; i++) {
        state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
        values[at++] = a * waves[i] + b * swell[i] + (0.015 * state) / 2 ** 31;
      }
    }
  }
  return values;
}

export const text = (name, value) => ({ name, type: { class: "string" }, values: [value] });

export function datasetOf(path, shape, more = {}) {
  const dims = shape.map((_, dim) => ({ name: `d${dim}` }));
  return {
    path,
    shape,
    type: FLOAT32,
    dims,
    attributes: [],
    read: async (selection) => fieldValues(shape, selection),
    ...more,
  };
}

export async function made(name, target, datasets, options = {}) {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  const groups = [{ path: "/", attributes: [], dimensions: [] }];
  const content = { groups, datasets, links: [], unwritable: [], whole: true };
  await (await writerOf(target)(content, { checkpoint: async () => undefined, ...options }))(`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

const EXTENSIONS = { hdf5: "h5", cdf3: "cdf" };

export function fieldFile(shape, { target = "hdf5", ...options } = {}) {
  const name = [shape.join("x"), options.chunks?.join("x"), options.compression].filter(Boolean).join("-");
  return made(`${name}.${EXTENSIONS[target] ?? "nc"}`, target, [datasetOf("/field", shape)], options);
}

export function healpixFile(nside, ordering) {
  const attributes = [text("PIXTYPE", "HEALPIX"), text("ORDERING", ordering), text("COORDSYS", "G")];
  return made(`healpix-${nside}-${ordering}.h5`, "hdf5", [datasetOf("/field", [12 * nside ** 2], { attributes })]);
}

const axisOf = (name, size, from, to, attributes = []) =>
  datasetOf(`/${name}`, [size], {
    dims: [{ name }],
    attributes,
    read: ([range]) => Float32Array.from(indicesOf(range), (i) => from + ((to - from) * (i + 0.5)) / size),
  });

/** A field over right ascension and declination. */
export function skyFile(side) {
  const field = datasetOf("/field", [side, side], { dims: [{ name: "dec" }, { name: "ra" }] });
  return made(`sky-${side}.nc`, "netcdf-64bit", [field, axisOf("dec", side, -90, 90), axisOf("ra", side, 0, 360)]);
}

/** Steps of a field over latitude and longitude. */
export function globeFile(shape) {
  return made(`globe-${shape.join("x")}.nc`, "netcdf-64bit", [
    datasetOf("/field", shape, { dims: ["step", "lat", "lon"].map((name) => ({ name })) }),
    axisOf("lat", shape[1], -90, 90, [text("units", "degrees_north")]),
    axisOf("lon", shape[2], -180, 180, [text("units", "degrees_east")]),
  ]);
}

export const manyDatasetsFile = (count) =>
  made(
    `described-${count}.h5`,
    "hdf5",
    Array.from({ length: count }, (_, i) => {
      const range = { name: "valid_range", type: FLOAT32, values: Float32Array.of(-2, 2) };
      const attributes = [text("units", "K"), text("long_name", `field ${i}`), range];
      return datasetOf(`/field${i}`, [4], { dims: [{}], attributes });
    }),
  );
