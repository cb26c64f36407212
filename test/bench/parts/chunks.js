// Chunked HDF5, which is read by our own index and unpacked by the pool of workers.
import { spawnSync } from "node:child_process";
import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { openSource, readNumbers, readStatistics } from "../../../dist/bench/library.js";
import { fieldFile, fieldValues, folder } from "../data.js";
import { here, median, medianOf, note, output, peer, python, REPORT_PEAK, ratio, timed } from "../measure.js";

const BIN = here("../../bin/isopleth.js");
const whole = (count) => ({ start: 0, count, step: 1 });
const sliceOf = (shape) => ({ address: { path: "/field" }, raw: false, selection: shape.map(whole) });
const inPython = (name, module, ...args) => peer(name, () => python("chunks.py", module, ...args));

/** Opens the file, serves one request as the window's reader does, and closes it. */
const requestTime = (path, serve, params) =>
  medianOf(7, () =>
    timed(async () => {
      const source = await openSource(path);
      await serve(params, { source, task: { checkpoint: () => undefined } });
      source.close();
    }),
  );

export async function gzipField() {
  const shape = [4096, 4096];
  const path = await fieldFile(shape, { chunks: [256, 256], compression: "gzip" });
  const read = await requestTime(path, readNumbers, sliceOf(shape));
  ratio("a gzip field of 4096², against h5py", read, inPython("h5py", "h5py", "field", path)?.inside, { faster: 1.2 });
  const statistics = await requestTime(path, readStatistics, { slice: sliceOf(shape) });
  const theirs = inPython("h5py", "h5py", "statistics", path)?.inside;
  ratio("its statistics, against h5py and NumPy", statistics, theirs, { faster: 1 });
}

export async function pointSeries() {
  const path = await fieldFile([120, 721, 1440], { target: "netcdf4", chunks: [1, 721, 1440], compression: "gzip" });
  const [ours, theirs] = [[], []];
  // In turn, so that both meet the same state of the machine.
  for (let run = 0; run < 5; run++) {
    ours.push(await timed(() => output(process.execPath, [BIN, "read", path, "/field[:,360,720]"])));
    theirs.push(inPython("netCDF4-python", "netCDF4", "series", path)?.whole);
  }
  const work = "one point of 120 compressed frames, whole process, against netCDF4-python";
  ratio(work, median(ours), median(theirs), { faster: 1.3 });
}

/** 64 chunks of 256², spread over the whole field. */
async function sparseFile(side) {
  const path = join(folder, `sparse-${side}.h5`);
  if (existsSync(path)) return path;
  const { default: h5wasm } = await import("h5wasm/node");
  await h5wasm.ready;
  const file = new h5wasm.File(`${path}.part`, "w");
  const chunks = [256, 256];
  const data = fieldValues(chunks, chunks.map(whole));
  const options = { data, shape: chunks, maxshape: [side, side], chunks, compression: "gzip" };
  const field = file.create_dataset({ name: "field", ...options });
  field.resize([side, side]);
  const extent = (eighth) => [0, 256].map((offset) => 256 * Math.floor((eighth * side) / 8 / 256) + offset);
  for (let i = 1; i < 64; i++) field.write_slice([extent(i >> 3), extent(i & 7)], data);
  file.close();
  renameSync(`${path}.part`, path);
  return path;
}

export async function sparse() {
  const side = 200_000;
  const path = await sparseFile(side);
  const slice = sliceOf([side, side]);
  ratio(
    "statistics of 200,000² with 64 written chunks, against h5py reading just those",
    await requestTime(path, readStatistics, { slice }),
    inPython("h5py", "h5py", "sparse", path)?.inside,
    { faster: 1 },
  );
  const selection = [0, 1].map(() => ({ start: 0, count: 1000, step: side / 1000 }));
  note("every 200th row and column of it", await requestTime(path, readNumbers, { ...slice, selection }));
}

/** In MB, of a process that takes the statistics of a whole field. */
function peakMemory(path, shape) {
  const script = `
    import { openSource, readStatistics } from ${JSON.stringify(new URL("../../../dist/bench/library.js", import.meta.url))};
    const source = await openSource(process.argv[1]);
    await readStatistics({ slice: JSON.parse(process.argv[2]) }, { source, task: { checkpoint: () => undefined } });`;
  const args = ["--import", REPORT_PEAK, "--input-type=module", "-e", script, path, JSON.stringify(sliceOf(shape))];
  return Number(spawnSync(process.execPath, args).stderr) / 1024;
}

export async function workerMemory() {
  const options = { target: "netcdf4", chunks: [1, 721, 1440], compression: "gzip" };
  const [few, many] = [await fieldFile([12, 721, 1440], options), await fieldFile([120, 721, 1440], options)];
  const idle = peakMemory(few, [1, 1, 1]);
  const [small, large] = [peakMemory(few, [12, 721, 1440]) - idle, peakMemory(many, [120, 721, 1440]) - idle];
  ratio("statistics of 120 compressed frames: peak above idle, against the limit", large, 600, { atMost: 1 }, "MB");
  ratio("against that of 12 frames", large, small, { atMost: 1.5 }, "MB");
}
