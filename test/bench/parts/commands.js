// Whole processes on both sides, with their output thrown away.
import { fieldFile, manyDatasetsFile } from "../data.js";
import { isoplethTime, median, note, peakMegabytes, peer, python, ratio, timedRun } from "../measure.js";

const medianTime = (runs, time) => median(Array.from({ length: runs }, time));

/** ncdump prints 7 digits of a float, and we as many as tell it from its neighbours, up to 9. */
export async function printing() {
  const [large, small] = await Promise.all(
    [20_480, 2048].map((rows) => fieldFile([rows, 1024], { target: "netcdf-classic" })),
  );
  ratio(
    "read --csv of 20 million values, against ncdump",
    medianTime(3, () => isoplethTime("read", large, "/field", "--csv")),
    peer("ncdump", () => medianTime(3, () => timedRun("ncdump", ["-v", "field", large]).time)),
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
    medianTime(RUNS, () => timedRun(process.execPath, ["-e", ""]).time),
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
