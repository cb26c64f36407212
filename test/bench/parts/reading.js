import {
  openNumbers,
  openSource,
  piecesOf,
  readNumbers,
  readPieces,
  SLAB_ELEMENTS,
} from "../../../dist/bench/library.js";
import { fieldFile } from "../data.js";
import { here, median, medianOf, output, peer, python, ratio, timed } from "../measure.js";

const whole = (count) => ({ start: 0, count, step: 1 });
const SIDE = 4096;
const RUNS = 15;

/** Opens the file, reads as the window's reader does, and closes it. */
const readTime = (path, selection, runs = RUNS) =>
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

/** Opens the file, goes through all values as pictures and statistics do, and closes it. */
const walkTime = (path, selection) =>
  medianOf(RUNS, () =>
    timed(async () => {
      const source = await openSource(path);
      const numbers = await openNumbers({ source }, { path: "/field" }, false);
      for await (const _ of readPieces(numbers, piecesOf(numbers, selection)));
      source.close();
    }),
  );

const jcdfTime = (path, rows) =>
  Number(output("java", ["-cp", "/usr/share/java/jcdf.jar", here("peers/ReadCdf.java"), path, rows, RUNS]));

const PEERS = [
  {
    work: "classic NetCDF",
    target: "netcdf-classic",
    name: "netCDF4-python",
    time: (path, rows) => python("classic.py", "netCDF4", path, rows, RUNS).inside,
  },
  { work: "CDF", target: "cdf3", name: "JCDF", time: jcdfTime },
  { work: "gzip CDF", target: "cdf3", compression: "gzip", name: "JCDF", time: jcdfTime },
];

/** Each side opens the file, brings the floats into the machine's byte order, and marks the format's fill value. */
export async function reading() {
  const all = [whole(SIDE), whole(SIDE)];
  for (const { work, name, time, ...stored } of PEERS) {
    const path = await fieldFile([SIDE, SIDE], stored);
    const theirs = (rows) => peer(name, () => time(path, rows));
    ratio(`${work} as one new array, against ${name}`, await readTime(path, all), theirs(SIDE), { atMost: 1.2 });
    ratio(`${work} in pieces, against ${name}`, await walkTime(path, all), theirs(SLAB_ELEMENTS / SIDE), {
      atMost: 1.2,
    });
  }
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
