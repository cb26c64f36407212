import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { converted } from "../support/content.js";
import { integers, names, variable, writeFeatures, writeLayout } from "../support/features.js";
import { valuesAt } from "../support/files.js";
import { plotter } from "../support/plot.js";

const STATIONS = [
  { name: "Oslo", lon: 10, lat: 60, time: [0, 1], temp: [1, 2] },
  { name: "Rome", lon: 12, lat: 42, time: [0, 1], temp: [11, 12] },
];

test.each([
  ["contiguous", "Oslo,2020-01-02T00:00:00,10,60,2\nRome,2020-01-01T00:00:00,12,42,11"],
  ["indexed", "Rome,2020-01-01T00:00:00,12,42,11\nOslo,2020-01-02T00:00:00,10,60,2"],
])("a slice of a %s ragged array keeps each sample at its station", async (layout, rows) => {
  const input = await writeLayout("timeSeries", layout, STATIONS);
  const addresses = ["/temp[1:3]"];
  const table = await converted(input, `${layout}.csv`, { target: "csv", addresses });
  expect(readFileSync(table, "utf8").trim().replaceAll("\r", "")).toBe(`name,time,lon,lat,temp\n${rows}`);
  const { scene } = await plotter(await converted(input, `${layout}.nc`, { target: "netcdf4", addresses }))("/temp");
  expect([...scene.fields[0].dots.values]).toEqual([2, 11]);
  expect(scene.fields[0].identity.names.texts).toEqual(["Oslo", "Rome"]);
});

test("one sample of a contiguous ragged array is written, with a warning", async () => {
  const warnings = [];
  const options = { target: "netcdf4", addresses: ["/temp[2]"], warn: ({ text }) => warnings.push(text) };
  const output = await converted(await writeLayout("timeSeries", "contiguous", STATIONS), "one.nc", options);
  expect([await valuesAt(output, "/temp"), warnings]).toEqual([[11], [expect.stringMatching(/which feature.*2:3/)]]);
});

test("profiles at stations keep their stations and their own ids, where the indices come before the counts", async () => {
  const [station, profile, obs] = [2, 3, 4];
  const input = await writeFeatures("timeSeriesProfile", [
    names({ station }, ["Oslo", "Rome"], "timeseries_id"),
    variable("lon", { station }, [10, 12]),
    variable("lat", { station }, [60, 42]),
    integers("cast", { profile }, [71, 72, 73], { cf_role: "profile_id" }),
    variable("time", { profile }, [0, 1, 2]),
    integers("owner", { profile }, [1, 0, 1], { instance_dimension: "station" }),
    integers("row_size", { profile }, [2, 1, 1], { sample_dimension: "obs" }),
    variable("z", { obs }, [0, 10, 5, 7]),
    variable("temp", { obs }, [1, 2, 3, 4]),
  ]);
  const slice = await converted(input, "casts.nc", { target: "netcdf4", addresses: ["/temp[1:]"] });
  const table = await converted(slice, "casts.csv", { target: "csv", addresses: ["/temp"] });
  const rows = readFileSync(table, "utf8").trim().split(/\r?\n/);
  expect(rows.map((row) => row.split(",", 2).join(" "))).toEqual(["cast name", "71 Rome", "72 Oslo", "73 Rome"]);
  const { scene } = await (await plotter(input))("/temp[1,:,:]");
  expect(scene.lines.curves.map(({ label }) => label)).toEqual(["2020-01-01", "2020-01-03"]);
});

test("depths that are counted apart come with their counts", async () => {
  const casts = 2;
  const input = await writeFeatures("profile", [
    variable("lon", { casts }, [10, 12]),
    variable("lat", { casts }, [60, 42]),
    variable("time", { casts }, [0, 1]),
    integers("z_row_size", { casts }, [3, 2], { sample_dimension: "z_obs" }),
    integers("temp_row_size", { casts }, [0, 2], { sample_dimension: "temp_obs" }),
    variable("z", { z_obs: 5 }, [0, 10, 20, 5, 15]),
    variable("temp", { temp_obs: 2 }, [8, 7]),
  ]);
  const plot = await plotter(await converted(input, "apart.nc", { target: "netcdf4", addresses: ["/temp"] }));
  expect([...(await plot("/temp[1,:]")).scene.lines.curves[0].points.x]).toEqual([5, 15]);
});
