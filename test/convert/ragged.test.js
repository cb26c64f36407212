import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { converted } from "../support/content.js";
import { writeLayout } from "../support/features.js";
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
