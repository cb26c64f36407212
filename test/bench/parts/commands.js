// Whole processes on both sides, with their output thrown away.
import { spawnSync } from "node:child_process";
import { fieldFile, manyDatasetsFile } from "../data.js";
import { here, median, note, peer, python, REPORT_PEAK, ratio } from "../measure.js";

const BIN = here("../../bin/isopleth.js");

function run(program, args) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, { stdio: ["ignore", "ignore", "pipe"] });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  return { time: performance.now() - start, stderr };
}

const isoplethTime = (...args) => run(process.execPath, [BIN, ...args]).time;
const peakMegabytes = (...args) => Number(run(process.execPath, ["--import", REPORT_PEAK, BIN, ...args]).stderr) / 1024;
const medianTime = (runs, time) => median(Array.from({ length: runs }, time));

/** ncdump prints 7 digits of a float, and we as many as tell it from its neighbours, up to 9. */
export async function printing() {
  const [large, small] = await Promise.all(
    [20_480, 2048].map((rows) => fieldFile([rows, 1024], { target: "netcdf-classic" })),
  );
  ratio(
    "read --csv of 20 million values, against ncdump",
    medianTime(3, () => isoplethTime("read", large, "/field", "--csv")),
    peer("ncdump", () => medianTime(3, () => run("ncdump", ["-v", "field", large]).time)),
    { faster: 1 },
  );
  const peaks = [large, small].map((path) => peakMegabytes("read", path, "/field", "--csv"));
  ratio("its peak memory, against that of 2 million", ...peaks, { atMost: 1.5 }, "MB");
}

export async function listing() {
  const path = await manyDatasetsFile(20_000);
  ratio(
    "info on 20,000 datasets of 3 attributes, against an h5py walk",
    medianTime(3, () => isoplethTime("info", path)),
    peer("h5py", () => medianTime(3, () => python("walk.py", "h5py", path).whole)),
    { atMost: 1.5 },
  );
}

export async function startUp() {
  const RUNS = 15;
  note(
    "Node alone",
    medianTime(RUNS, () => run(process.execPath, ["-e", ""]).time),
  );
  note(
    "--version",
    medianTime(RUNS, () => isoplethTime("--version")),
  );
  for (const target of ["netcdf-classic", "cdf3", "hdf5"]) {
    const path = await fieldFile([16, 16], { target });
    note(
      `info on a small file, ${target}`,
      medianTime(RUNS, () => isoplethTime("info", path)),
    );
    note(
      `read of it`,
      medianTime(RUNS, () => isoplethTime("read", path, "/field")),
    );
  }
}
