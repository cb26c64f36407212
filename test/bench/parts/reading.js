import { spawnSync } from "node:child_process";
import { openSource, readNumbers, triangleMesh } from "../../../dist/bench/library.js";
import { fieldFile, manyDatasetsFile } from "../data.js";
import { here, median, medianOf, note, output, peer, python, ratio, timed } from "../measure.js";

const whole = (count) => ({ start: 0, count, step: 1 });
const SIDE = 4096;

/** Opens the file, reads as the window's reader does, and closes it. */
const readTime = (path, selection, runs = 7) =>
  medianOf(runs, () =>
    timed(async () => {
      const source = await openSource(path);
      await readNumbers(
        { address: { path: "/field" }, raw: false, selection },
        { source, task: { checkpoint: () => undefined } },
      );
      source.close();
    }),
  );

export async function reading() {
  const all = [whole(SIDE), whole(SIDE)];
  const hdf5 = await fieldFile([SIDE, SIDE], { chunks: [256, 256], compression: "gzip" });
  ratio(
    "gzip HDF5, against h5py",
    await readTime(hdf5, all),
    peer("h5py", () => python("reading.py", "h5py", "h5py", hdf5).inside),
    { atMost: 1.5 },
  );
  const classic = await fieldFile([SIDE, SIDE], { target: "netcdf-classic" });
  ratio(
    "classic NetCDF, against netCDF4-python",
    await readTime(classic, all),
    peer("netCDF4-python", () => python("reading.py", "netCDF4", "netCDF4", classic).inside),
    { atMost: 1 },
  );
  // NumPy asks the system for huge pages, and Node cannot. Where fresh memory is slow, that is most of the difference.
  process.env.NUMPY_MADVISE_HUGEPAGE = "0";
  peer("netCDF4-python", () =>
    note("netCDF4-python without huge pages", python("reading.py", "netCDF4", "netCDF4", classic).inside),
  );
  peer("h5py", () => note("h5py without huge pages", python("reading.py", "h5py", "h5py", hdf5).inside));
  delete process.env.NUMPY_MADVISE_HUGEPAGE;
  const cdf = await fieldFile([SIDE, SIDE], { target: "cdf3" });
  const jcdf = peer("JCDF with a JDK", () =>
    Number(output("java", ["-cp", "/usr/share/java/jcdf.jar", here("peers/ReadCdf.java"), cdf])),
  );
  ratio("CDF, against JCDF", await readTime(cdf, all), jcdf, { atMost: 1 });
}

export async function slices() {
  const files = [await fieldFile([1536, 1024, 1024]), await fieldFile([2, 1024, 1024])];
  const times = [[], []];
  // In turn, so that both meet the same state of the machine.
  for (let run = 0; run < 31; run++)
    for (const [i, path] of files.entries())
      times[i].push(await readTime(path, [{ start: i ? 1 : 1500, count: 1, step: 1 }, whole(1024), whole(1024)], 1));
  ratio("a slice of a 6 GB file, against one of 8 MB", ...times.map(median), { atMost: 1.3 });
}

const BIN = here("../../bin/isopleth.js");
const REPORT_PEAK = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

function command(...args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, BIN, ...args], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  if (status !== 0) throw new Error(`isopleth ${args[0]} failed: ${stderr}`);
  return { time: performance.now() - start, peak: Number(stderr) / 1024 };
}

function triangulationTime(count) {
  const [x, y] = [0.754_877_666_2, 0.569_840_291].map((step) =>
    Float64Array.from({ length: count }, (_, i) => (i * step + 0.3 * Math.sin(i)) % 1),
  );
  return medianOf(3, () => timed(() => triangleMesh({ x, y, sphere: false, longestEdge: null })));
}

export async function scaling() {
  const [large, small] = [
    command("read", await fieldFile([20_480, 1024]), "/field", "--csv"),
    command("read", await fieldFile([2048, 1024]), "/field", "--csv"),
  ];
  ratio("read of 20 million values, against 2 million", large.time, small.time, { atMost: 12 });
  ratio("its peak memory", large.peak, small.peak, { atMost: 1.5 }, "MB");
  const [many, few] = [command("info", await manyDatasetsFile(20_000)), command("info", await manyDatasetsFile(2000))];
  ratio("info on 20,000 datasets, against 2,000", many.time, few.time, { atMost: 12 });
}

export async function triangulation() {
  ratio("triangulating 1,000,000 points, against 100,000", await triangulationTime(1e6), await triangulationTime(1e5), {
    atMost: 12,
  });
}
