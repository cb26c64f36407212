// Each pixel of a sweep on a map against the gate that PROJ's geodesics put there.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fixture } from "../support/files.js";
import { bandColor, banded, compare, RIGHT, render } from "../support/render.js";

const { zoom, maps } = JSON.parse(readFileSync(fixture("radar/sites.json"), "utf8"));
const LEVELS = [0.5, 1.5, 2.5, 3.5];

test.concurrent.each([
  ["turn", "sites.nc", "/turn/v"],
  ["sectors", "sites.nc", "/sectors/v"],
  ["radial_set", "radial_set.nc", "/v"],
  ["odim", "site.h5", "/dataset1/data1/data"],
])("every gate lies in its place: %s", async (name, file, path) => {
  const { center, rows } = maps[name];
  const side = rows.length;
  const place = ["--projection", "orthographic", "--center", center.join(), "--zoom", zoom, "--overview", "sample"];
  const image = await render(fixture(`radar/${file}`), path, ...place, ...banded(LEVELS, `${side}x${side}`));
  const due = (u, v) => {
    const mark = rows[Math.floor((1 - v) * side)][Math.floor(u * side)];
    return mark === "?" ? undefined : bandColor(LEVELS, Number.parseInt(mark, 10));
  };
  expect(compare(image, due, 0)).toBe(RIGHT);
});
