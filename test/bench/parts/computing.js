// Whole processes on all sides, each writing its result to a file.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { datasetOf, fieldFile, folder, indicesOf, made, text } from "../data.js";
import { isoplethTime, median, peakMegabytes, peer, python, ratio, timedRun } from "../measure.js";

const RUNS = 3;
const STORAGE = { chunks: [1, 721, 1440], compression: "gzip" };

/** cdo averages only along a dimension that it knows for the time. */
function framesInTime(count) {
  const time = datasetOf("/time", [count], {
    dims: [{ name: "time" }],
    attributes: [text("units", "days since 2000-01-01")],
    read: ([range]) => Float32Array.from(indicesOf(range)),
  });
  const field = datasetOf("/field", [count, 721, 1440], { dims: ["time", "y", "x"].map((name) => ({ name })) });
  return made(`days-${count}x721x1440-gzip.nc`, "netcdf4", [field, time], STORAGE);
}

export async function timeMean() {
  const [input, output] = [await framesInTime(120), join(folder, "mean.nc")];
  // Neither peer compresses its result.
  const ours = (path) => ["convert", path, output, "/field", "--reduce", "mean:0", "--overwrite", "--compress", "none"];
  const times = (run) => median(Array.from({ length: RUNS }, run));
  const time = times(() => isoplethTime(...ours(input)));
  ratio(
    "the mean of 120 compressed frames of 721x1440, against cdo timmean",
    time,
    peer("cdo", () => times(() => timedRun("cdo", ["-s", "timmean", input, output]).time)),
    { faster: 1.2 },
  );
  ratio(
    "the same, against xarray",
    time,
    peer("xarray", () => times(() => python("timmean.py", "xarray", input, output).whole)),
    { faster: 1 },
  );
  const long = await fieldFile([1200, 721, 1440], { target: "netcdf4", ...STORAGE });
  const peaks = [long, input].map((path) => peakMegabytes(...ours(path)));
  ratio("its peak memory for 1,200 frames, against that for 120", ...peaks, { atMost: 1.15 }, "MB");
  rmSync(output);
}
