import { beforeAll, expect, test } from "vitest";
import { carriedOver } from "../../src/plot/carry.ts";
import { edited, settingsOf } from "../../src/plot/edit.ts";
import { DEFAULT_VIEW } from "../../src/plot/view.ts";
import { array, writeFile } from "../support/conventions.js";
import { scratch, upTo } from "../support/files.js";
import { plotter } from "../support/plot.js";

function gridFile(name, { days, calendar, levels, units, lons, lats }) {
  const dims = { time: days.length, level: levels.length, lat: lats.length, lon: lons.length };
  const along = (dim, values, facts) => array(`/${dim}`, { [dim]: values.length }, values, facts);
  const datasets = [
    along("time", days, { units: "days since 2000-01-01", calendar }),
    along("level", levels, { units }),
    along("lat", lats, { units: "degrees_north" }),
    along("lon", lons, { units: "degrees_east" }),
    ...["/a", "/b"].map((path) => array(path, dims, (i) => i + 1)),
    array("/series", { time: days.length }, (i) => i),
    array("/more", { time: days.length }, (i) => -i),
  ];
  return writeFile(scratch(name), { format: "netcdf-classic", datasets });
}

let plot;
beforeAll(async () => {
  const world = await gridFile("world.nc", {
    days: [15, 45, 75, 105],
    calendar: "360_day",
    levels: [1000, 850, 500],
    units: "hPa",
    lons: upTo(12).map((i) => 30 * i),
    lats: [-60, -30, 0, 30, 60],
  });
  const region = await gridFile("region.nc", {
    days: upTo(50).map((i) => 31 + i),
    calendar: "standard",
    levels: [70_000, 85_000, 92_500],
    units: "Pa",
    lons: [-20, -10, 0],
    lats: [40, 50],
  });
  plot = plotter(world, undefined, undefined, [region]);
});

async function moved(address, settings, file, path) {
  const { context } = await plot(address, settings);
  return settingsOf(await carriedOver(context, { ...context, view: edited(DEFAULT_VIEW, { file, data: [{ path }] }) }));
}

const ZOOMED = { projection: "robinson", zoom: 4, center: [-10, 0], shift: [0, 0.75] };

test("a dataset on the same grid keeps the slice, the zoom and the projection", async () => {
  expect(await moved("/a[3,2]", ZOOMED, 0, "/b")).toMatchObject({ ...ZOOMED, data: [{ index: "3,2,:,:" }] });
});

test("another file is at the same date and level, in its own calendar and units", async () => {
  expect(await moved("/a[1,1]", ZOOMED, 1, "/a")).toMatchObject({ ...ZOOMED, data: [{ index: "15,1,:,:" }] });
});

test("a date, a level and a place that the dataset lacks are left behind", async () => {
  const view = await moved("/a[3,2]", { ...ZOOMED, center: [120, 0] }, 1, "/a");
  expect(view).toMatchObject({ projection: "robinson", zoom: "fit", center: null });
  expect(view.data).toEqual([{ path: "/a" }]);
});

test("a line keeps its dates, and not the range of its values", async () => {
  const xRange = ["2000-02-05", "2000-03-05"];
  for (const file of [0, 1])
    expect(await moved("/series", { xRange, yRange: [0, 1] }, file, "/more")).toMatchObject({ xRange, yRange: null });
  expect((await moved("/series", { xRange: ["2000-04-01", "2000-04-09"] }, 1, "/more")).xRange).toBe(null);
});
