import { expect, test } from "vitest";
import { convert } from "../../src/convert/convert.ts";
import { textOf } from "../../src/model/attributes.ts";
import { baseName } from "../../src/model/path.ts";
import { QUIET } from "../support/content.js";
import { fixture, open, scratch, valuesAt } from "../support/files.js";
import { changesOfMeaning } from "../support/meaning.js";

const [GRIDS, SWATHS] = ["/HDFEOS/GRIDS", "/HDFEOS/SWATHS"];
let files = 0;

async function converted(name, address, to) {
  const [file, path] = [fixture(`satellites/${name}`), scratch(`satellite-${files++}`)];
  const input = await open(file);
  await convert(input, file, path, { ...QUIET, to, addresses: [address] });
  return { input, path, output: await open(path) };
}

test.each([
  ["eos.he5", `${GRIDS}/north/Data Fields/v`, "::-1,1:", "netcdf4"],
  ["eos.he5", `${GRIDS}/x_first/Data Fields/v`, ":,1", "cdf3"],
  ["eos.he5", `${GRIDS}/south_first/Data Fields/v`, "::-1,::2", "netcdf-classic"],
  ["eos.he5", `${SWATHS}/limb/Data Fields/turned`, "1:,::-1", "netcdf4"],
  ["eos.he5", `${SWATHS}/pole/Data Fields/v`, "3:9,::3", "hdf5"],
  ["from_hdf4.nc", "/v", "::-1", "netcdf-classic"],
  ["from_hdf4.nc", "/Water_Vapor", "::-1", "netcdf-classic"],
  ["tie_points.nc", "/modis/v", "2:9", "netcdf-classic"],
  ["tie_points.nc", "/cf/v", ":", "netcdf-classic"],
  ["gpm.h5", "/NS/SLV/rate", "0,:,:2", "netcdf4"],
  ["gpm.h5", "/Grids/G1/mean", "::-1", "hdf5"],
])("%s %s[%s] means the same as %s", async (name, path, index, to) => {
  const { input, output } = await converted(name, `${path}[${index}]`, to);
  const where = output.entry(path) ? path : `/${baseName(path)}`;
  expect(await changesOfMeaning(input, { path, index }, output, where)).toEqual([]);
});

test.each([
  ["eos.he5", `${GRIDS}/north`, "Data Fields/v", "hdf5"],
  ["eos.he5", `${SWATHS}/limb`, "Data Fields/turned", "netcdf4"],
  ["gpm.h5", "/NS/SLV", "rate", "hdf5"],
])("%s %s keeps its meaning without the rest of its file", async (name, group, field, to) => {
  const { input, output } = await converted(name, group, to);
  const path = `${group}/${field}`;
  expect(await changesOfMeaning(input, { path }, output, path)).toEqual([]);
});

test.each([
  ["3:", "seconds since 1992-12-31 23:59:53", "proleptic_gregorian"],
  [":1", "seconds since 1992-12-31 23:59:54", "proleptic_gregorian"],
  ["2:3", "seconds since 1993-01-01 00:00:00", "utc"],
  [":", "seconds since 1993-01-01 00:00:00", "utc"],
])("TAI93 [%s] needs CF's utc calendar only at a leap second", async (index, units, calendar) => {
  const address = `${SWATHS}/limb/Geolocation Fields/Time[${index}]`;
  const { output, path } = await converted("eos.he5", address, "netcdf-classic");
  expect(["units", "calendar"].map((name) => textOf(output.describe("/Time"), name))).toEqual([units, calendar]);
  expect(await valuesAt(path, "/Time")).toEqual(await valuesAt(fixture("satellites/eos.he5"), address));
});
