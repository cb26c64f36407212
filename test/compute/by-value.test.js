import { beforeAll, expect, test } from "vitest";
import { choiceAt, indexedAddress, readableAt, writableAt } from "../../src/compute/by-value/address.ts";
import { openVariable } from "../../src/conventions/open.ts";
import { float } from "../../src/model/data-type.ts";
import { isopleth, jsonLines } from "../support/cli.js";
import { array, writeFile } from "../support/conventions.js";
import { open, sample, scratch, upTo, valuesAt } from "../support/files.js";

const [EAST, NORTH] = [{ units: "degrees_east" }, { units: "degrees_north" }];
const count = (i) => i;
/** A coordinate, and the dataset `/on_NAME` along it. */
const axis = (name, values, facts = {}, type = float(8)) => [
  array(`/${name}`, { [name]: values.length }, values, facts, type),
  array(`/on_${name}`, { [name]: values.length }, count),
];
const days = (calendar) => ({ units: "days since 2020-01-01", calendar });
const NAMES = ["Oslo", "Nice, FR", "St John's"];
const letters = NAMES.flatMap((name) => [...Buffer.from(name.padEnd(10, "\0"))]);

let source;
beforeAll(async () => {
  const datasets = [
    ...axis(
      "noon",
      upTo(800).map((i) => i + 0.5),
      days("standard"),
    ),
    ...axis("even", upTo(720), days("360_day")),
    ...axis("mid", [15.5, 45, 74.5, 105], days("noleap")),
    ...axis(
      "hourly",
      upTo(48).map((i) => Math.fround(3000 + i / 24)),
      days("standard"),
      float(4),
    ),
    ...axis("months", upTo(24), { units: "months since 2020-01-01" }),
    ...axis("digits", [20191230, 20191231, 20200101, 20200102], { units: "day as %Y%m%d.%f" }),
    ...axis("level", [1000, 850, 500, 200], { units: "hPa" }),
    ...axis(
      "lat",
      upTo(11).map((i) => Math.fround((5 - i) / 10)),
      NORTH,
      float(4),
    ),
    ...axis(
      "lon",
      upTo(36).map((i) => 10 * i - 180),
      EAST,
    ),
    ...axis(
      "cyclic",
      upTo(37).map((i) => 10 * i),
      EAST,
    ),
    ...axis("pacific", [160, 170, -180, -170], EAST),
    ...axis("member", [1, 2, 5]),
    ...axis("jumbled", [1, 9, 2, 9]),
    array("/a[x=1]", { x: 4 }, count),
    array("/glon", { y: 3, x: 4 }, (i) => 178 + (i % 4) + 0.2 * Math.floor(i / 4), EAST),
    array("/glat", { y: 3, x: 4 }, (i) => 50 + Math.floor(i / 4), NORTH),
    array("/curved", { level: 4, y: 3, x: 4 }, count, { coordinates: "glon glat" }),
    ...[0, 1].flatMap((drift) => [
      array(`/lon${drift}`, { mid: 4, y: 3, x: 4 }, (i) => (i % 4) + drift * Math.floor(i / 12), EAST),
      array(`/lat${drift}`, { mid: 4, y: 3, x: 4 }, (i) => Math.floor(i / 4) % 3, NORTH),
      array(`/nest${drift}`, { mid: 4, y: 3, x: 4 }, count, { coordinates: `lon${drift} lat${drift}` }),
    ]),
    array("/slon", { station: 3 }, [10.7, 7.3, -52.7], EAST),
    array("/slat", { station: 3 }, [59.9, 43.7, 47.6], NORTH),
    array("/name", { station: 3, letters: 10 }, letters, {}, { class: "char" }),
    array("/seen", { station: 3, mid: 4 }, count, { coordinates: "slon slat name" }),
  ];
  source = await open(await writeFile(scratch("by-value.nc"), { format: "netcdf-classic", datasets }));
});

const addressOf = (text) => (text.startsWith("/") ? text : `/on_${text.split("=")[0]}[${text}]`);

test.each([
  ["noon=2020-03-01", "60"],
  ["noon=2020-03-01T23:00", "60"],
  ["noon=2020-03-01T23:00-05:00", "61"],
  ["noon=2020..2021", "0:731"],
  ["noon=2020-02..2020-02", "31:60"],
  ["noon=2020-02-10..2020-02", "40:60"],
  ["noon=2022..", "731:800"],
  ["even=2020-02-30", "59"],
  ["even=2021..2021", "360:720"],
  ["mid=2020-03", "2"],
  ["mid=2020-01-01", "0"],
  ["hourly=2028-03-19T01:00..2028-03-19T05:00", "1:6"],
  ["months=2021-02..2021-04", "13:16"],
  ["digits=2020..2020", "2:4"],
  ["digits=20191231", "1"],
  ["level=600", "2"],
  ["level=675", "1"],
  ["level=85000 Pa", "1"],
  ["level=200..850", "1:4"],
  ["level=850..200", "1:4"],
  ["lat=-0.3..0.1", "4:9"],
  ["lon=200", "2"],
  ["lon=178", "0"],
  ["lon=190..220", "1:5"],
  ["lon=350..10", "17:20"],
  ["lon=0..360", ":"],
  ["cyclic=360", "36"],
  ["cyclic=0..20", "0:3"],
  ["cyclic=-20..-10", "34:36"],
  ["pacific=170..-170", "1:4"],
  ["pacific=192", "3"],
  ["/curved[lon=-179.7,lat=51.2,level=500]", "2,1,2"],
  ["/curved[glat=50,glon=178]", ":,0,0"],
  ["/nest0[lon=3,lat=1]", ":,1,3"],
  ["/nest1[lon=3,lat=1,time=2020-03]", "2,1,1"],
  ["/curved[x=1..2]", ":,:,1:3"],
  ['/seen[station="Nice, FR"]', "1,:"],
  ["/seen[name=St John's,time=2020-02]", "2,1"],
  ["/seen[lon=305,lat=45]", "2,:"],
  ["/a[x=1][x=2]", "2"],
  ["/a[x=1]", undefined],
])("%s is [%s]", async (text, index) => {
  expect((await indexedAddress(source, addressOf(text))).index).toBe(index);
});

test.each([
  ["noon=2019", /outside the axis: noon runs from 2020-01-01T12:00:00 to 2022-03-10T12:00:00/],
  ["noon=2021-02-29", /no date of the standard calendar/],
  ["noon=15", /not a date/],
  ["level=1100", /runs from 200 hPa to 1000 hPa/],
  ["level=300..400", /no sample lies in 300..400/],
  ["level=500 m", /cannot be converted to hPa/],
  ["level=500,level=200", /both choose along level/],
  ["level=", /needs one value/],
  ["lon=170..190", /crosses the seam/],
  ["pacific=0", /outside the axis/],
  ["member=4", /no member 4/],
  ["jumbled=1..2", /not stored side by side/],
  ["jumbled=9", /at both 1 and 3/],
  ["/curved[lon=0,lat=51]", /outside the grid, with longitudes from 178 to 181.4/],
  ["/curved[lon=178..180,lat=51]", /no range/],
  ["/curved[depth=3]", /no dimension or coordinate depth; it has level, y, x, glon, glat/],
  ["/nest1[lon=3,lat=1]", /the positions move along mid/],
  ["/curved[0,x=1]", /cannot be mixed/],
  ["/seen[station=Rome]", /there are Oslo, Nice, FR, St John's/],
  ["/seen[lon=150,lat=-40]", /outside the samples/],
])("%s is refused", async (text, message) => {
  await expect(indexedAddress(source, addressOf(text))).rejects.toThrow(message);
});

test("a face's centre chooses that face, and a place without cells none", async () => {
  const ocean = await open(sample("ocean.nc"));
  const read = (path) => ocean.read(path, [{ start: 0, count: 12, step: 500 }]);
  const [x, y] = await Promise.all(["/face_lon", "/face_lat"].map(read));
  const at = (lon, lat) => choiceAt(ocean, { path: "/temperature", index: `lon=${lon},lat=${lat}` });
  for (const i of upTo(12)) expect((await at(x[i] + 360, y[i])).index).toBe(`:,${500 * i}`);
  await expect(at(90, 45)).rejects.toThrow(/outside the cells of the mesh/);
});

test.each([
  ["lon=160..200", [34, 35, 0, 1, 2], "34:36+0:3"],
  ["cyclic=-20..10", [34, 35, 0, 1], "34:36+0:2"],
])("%s is read across the seam", async (text, values, stored) => {
  const path = `/on_${text.split("=")[0]}`;
  const { source: rolled, index, choice } = await readableAt(source, { path, index: text });
  expect([...(await (await openVariable(rolled, { path, index })).numbers())]).toEqual(values);
  expect(choice.index).toBe(stored);
});

test("a range across the seam is written with its own longitudes, and alone", async () => {
  const [file, output] = [sample("climate.nc"), scratch("seam.nc")];
  await isopleth("convert", file, output, "/u[time=2001-03,lat=0,lon=-6..3]");
  expect(await valuesAt(output, "/lon")).toEqual([354, 357, 0, 3]);
  const sides = await Promise.all(["118:", ":2"].map((side) => valuesAt(file, `/u[2,30,${side}]`)));
  expect(await valuesAt(output, "/u")).toEqual(sides.flat());
  await expect(writableAt(source, ["/on_lon[lon=160..200]", "/lon[0]"])).rejects.toThrow(/the same range/);
});

test("read, explain and convert take the same samples, and say which", async () => {
  const [file, address] = [sample("climate.nc"), "/u[time=2001-03,lat=-3..3,lon=200]"];
  const [read] = jsonLines((await isopleth("read", file, address, "--json")).stdout);
  expect(read).toMatchObject({ shape: [3], index: "2,29:32,67", chosen: { lon: "201 degrees_east" } });
  const [explained] = jsonLines((await isopleth("explain", file, address, "--json")).stdout);
  expect(explained.reasons[0]).toContain(`is [${read.index}], time = 2001-03`);
  await isopleth("convert", file, scratch("chosen.nc"), address);
  expect(await valuesAt(scratch("chosen.nc"), "/u")).toEqual(await valuesAt(file, `/u[${read.index}]`));
});
