// What we write, as h5dump, ncdump and JCDF read it. .ci/run installs them.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { convert } from "../../src/convert/convert.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { datasetOf, QUIET, writeContent } from "../support/content.js";
import { open, sample, scratch, upTo } from "../support/files.js";

const output = (command, ...args) =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28, stdio: ["ignore", "pipe", "pipe"] });
const numbersIn = (text) => (text.match(/-?\d+(\.\d+)?(e[+-]?\d+)?/gi) ?? []).map(Number);
const text = (name, value) => ({ name, type: { class: "string" }, values: [value] });
const time = { name: "time", unlimited: true };

const CUBE = upTo(24).map((i) => i * 1.5 - 7);
const LONG = upTo(4_800_000).map((i) => (i % 1000 ? 0 : i / 1000));
const datasets = [
  datasetOf("/time", float(8), [2], [0.25, 1e9], { dims: [time] }),
  datasetOf("/cube", float(4), [2, 3, 4], CUBE, {
    dims: [time, { name: "y" }, { name: "x" }],
    attributes: [text("units", "kelvin"), { name: "limits", type: integer(2), values: [-3, 300] }],
  }),
  datasetOf("/odd", integer(1), [2, 3], [1, -2, 3, -4, 5, -128], { dims: [time, { name: "y" }] }),
  datasetOf("/one", integer(4), [], [-123456]),
  datasetOf("/names", { class: "string" }, [3], ["alpha", "b", "gamma ray"], { dims: [{ name: "y" }] }),
];
const written = (target, compression, more = []) =>
  writeContent(scratch(`${target}-${compression}`), target, [...datasets, ...more], {
    compression,
    attributes: [text("title", "Round trip")],
  });

test.each([
  ["netcdf-classic", "classic", "none"],
  ["netcdf-64bit", "64-bit offset", "none"],
  ["netcdf-cdf5", "cdf5", "none"],
  ["netcdf4-classic", "netCDF-4 classic model", "gzip"],
  ["netcdf4", "netCDF-4", "gzip"],
  ["netcdf4", "netCDF-4", "none"],
])("ncdump reads %s", async (target, kind, compression) => {
  const path = await written(target, compression);
  await convert(await open(sample("radar.nc")), sample("radar.nc"), path, {
    ...QUIET,
    addresses: ["/fixed_angle"],
    existing: "append",
  });
  expect(output("ncdump", "-k", path).trim()).toBe(kind);
  const [header, data] = output("ncdump", ...(target.startsWith("netcdf4") ? ["-s"] : []), path).split("data:");
  for (const line of [
    "time = UNLIMITED ; // (2 currently)",
    "float cube(time, y, x) ;",
    '\tcube:units = "kelvin" ;',
    "cube:limits = -3s, 300s ;",
    '\t:title = "Round trip" ;',
    "int one ;",
    "float fixed_angle(sweep) ;",
  ])
    expect(header).toContain(line);
  if (compression === "gzip") expect(header).toMatch(/cube:_Shuffle = "true".*cube:_DeflateLevel = 4/s);
  const valuesOf = (name) => new RegExp(` ${name} =([^;]*);`).exec(data)[1];
  expect(["cube", "time", "odd", "one", "fixed_angle"].map((name) => numbersIn(valuesOf(name)))).toEqual([
    CUBE,
    [0.25, 1e9],
    [1, -2, 3, -4, 5, -128],
    [-123456],
    [0.5, 3],
  ]);
  expect(valuesOf("names").match(/"[^"]*"/g)).toEqual(['"alpha"', '"b"', '"gamma ray"']);
});

test("ncdump sees a NetCDF-4 file with groups as it saw the original", async () => {
  const [input, copy] = [sample("climate.nc"), scratch("climate.nc")];
  await convert(await open(input), input, copy, { ...QUIET, addresses: [] });
  expect(output("ncdump", copy)).toBe(output("ncdump", input));
});

test.each(["gzip", "none"])("h5dump reads HDF5 with %s compression", async (compression) => {
  const type = {
    class: "compound",
    members: [
      { name: "count", type: integer(8, false) },
      { name: "label", type: { class: "string" } },
    ],
  };
  const path = await writeContent(
    scratch(`plain-${compression}.h5`),
    "hdf5",
    [
      ...datasets,
      datasetOf(
        "/inner/table",
        type,
        [2],
        [
          [2n ** 64n - 1n, "x"],
          [7n, "y z"],
        ],
      ),
    ],
    { compression, groups: ["/inner"] },
  );
  const dump = (name) => output("h5dump", "-p", "-y", "-A", "0", "-d", name, path);
  const valuesOf = (name) => dump(name).split("DATA {")[1];
  expect(["/cube", "/odd", "/one"].map((name) => numbersIn(valuesOf(name)))).toEqual([
    CUBE,
    [1, -2, 3, -4, 5, -128],
    [-123456],
  ]);
  expect(
    valuesOf("/inner/table")
      .replace(/[\s{}]+/g, " ")
      .trim(),
  ).toBe('18446744073709551615, "x" , 7, "y z"');
  expect(/SHUFFLE\s+COMPRESSION DEFLATE/.test(dump("/cube"))).toBe(compression === "gzip");
  expect(output("h5dump", "-a", "/cube/units", path)).toContain('"kelvin"');
});

test.each([
  ["cdf3", "none"],
  ["cdf3", "gzip"],
  ["cdf3", "rle"],
  ["cdf2", "none"],
  ["cdf2", "gzip"],
])("JCDF reads %s with %s compression", async (target, compression) => {
  const epoch = datasetOf("/epoch", { class: "time", kind: "epoch" }, [1], [63_113_904_000_000], {
    dims: [{ record: true }],
  });
  const long = datasetOf("/long", integer(2), [1200, 4000], LONG, { dims: [{ record: true }, {}] });
  const path = await written(target, compression, [epoch, ...(compression === "none" ? [] : [long])]);
  const listing = output(
    "java",
    "-cp",
    "/usr/share/java/jcdf.jar",
    "uk.ac.bristol.star.cdf.util.CdfList",
    "-data",
    path,
  );
  const section = (name) => listing.split(/^Variable \d+: /m).find((part) => part.startsWith(`${name} `));
  const valuesOf = (name) =>
    numbersIn([...section(name).matchAll(/^[\s{]*\d+:\t(.*)$/gm)].map(([, row]) => row).join());
  expect(listing).toMatch(/title\s+Round trip/);
  expect(section("cube")).toMatch(/units:\s+kelvin\s+limits:\s+-3, 300/);
  expect(["cube", "time", "odd", "one"].map(valuesOf)).toEqual([CUBE, [0.25, 1e9], [1, -2, 3, -4, 5, -128], [-123456]]);
  expect(section("epoch")).toContain("2000-01-01T00:00:00.000");
  expect(section("names")).toContain("gamma ray");
  if (compression !== "none") expect(valuesOf("long").join() === LONG.join()).toBe(true);
});
