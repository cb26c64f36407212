// Expected values are astropy's, healpy's and PROJ's: see build/data/make_sphere_references.py.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { openNumbers } from "../../src/compute/open.ts";
import { positionsOf } from "../../src/conventions/core/positions.ts";
import { describeField } from "../../src/conventions/field.ts";
import { mapInTurn } from "../../src/model/in-turn.ts";
import { whole } from "../../src/model/selection.ts";
import { betweenFrames } from "../../src/sphere/frames.ts";
import { facePixelAt, pixelCentre, pixelIndex } from "../../src/sphere/healpix.ts";
import { PROJECTION_NAMES } from "../../src/sphere/projections/list.ts";
import { Projection } from "../../src/sphere/projections/projection.ts";
import { rotate, separation, unitVector } from "../../src/sphere/vector.ts";
import { isopleth } from "../support/cli.js";
import { fixture, open } from "../support/files.js";

const references = JSON.parse(readFileSync(fixture("sphere/references.json"), "utf8"));
const directions = references.points.map((point) => unitVector(...point));
const worstArcseconds = (found, expected) =>
  3600 * Math.max(...expected.map((point, i) => separation(found[i], unitVector(...point))));

describe.each(references.observers)("at $time", ({ time, location: [latitude, longitude], frames }) => {
  const observer = { world: "earth", latitude, longitude, time: Date.parse(`${time}Z`) };
  test.each([
    ["galactic", 1],
    ["ecliptic", 1],
    ["equatorial-of-date", 30],
    ["horizon", 30],
  ])("the %s frame agrees with astropy to %d arcseconds", (frame, limit) => {
    const rotation = betweenFrames("equatorial", frame, observer);
    expect(
      worstArcseconds(
        directions.map((direction) => rotate(rotation, direction)),
        frames[frame],
      ),
    ).toBeLessThan(limit);
  });
});

test.each(references.healpix)("HEALPix of NSIDE $nside, nested $nested, agrees with healpy", (map) => {
  const pixels = directions.map((direction) => facePixelAt(map.nside, direction));
  expect(pixels.map((pixel) => pixelIndex(map, pixel))).toEqual(map.pixels);
  expect(
    worstArcseconds(
      pixels.map((pixel) => unitVector(...pixelCentre(map.nside, pixel))),
      map.centres,
    ),
  ).toBeLessThan(1e-3);
});

test.each(PROJECTION_NAMES)("%s agrees with PROJ, and inverts", (name) => {
  const projection = new Projection(name);
  const seen = directions.flatMap((direction, i) => {
    const point = projection.project(direction);
    return point ? [{ direction, point, expected: references.projections[name][i] }] : [];
  });
  // PROJ's stereographic has twice d3's scale, and it sizes and interpolates Robinson's table in its own way.
  const [scale, limit] = { stereographic: [2, 1e-8], robinson: [0.8487, 4e-3] }[name] ?? [1, 1e-6];
  expect(seen.length).toBeGreaterThan(3);
  for (const { direction, point, expected } of seen) {
    expect(Math.hypot(scale * point[0] - expected[0], scale * point[1] - expected[1])).toBeLessThan(limit);
    expect(separation(projection.unproject(point), direction)).toBeLessThan(1e-3);
  }
});

test.each([
  ...Object.entries(references.wcs).map(([name, expected]) => [`/${name}`, "wcs.h5", expected]),
  ...Object.entries(references.mappings).map(([name, expected]) => [`/${name}/value`, "mappings.nc", expected]),
])("the samples of %s lie where they should", async (path, file, expected) => {
  const source = await open(fixture(`sphere/${file}`));
  const [longitudes, latitudes] = await mapInTurn(positionsOf(await describeField(source, path)), async (coordinate) =>
    (await openNumbers({ source }, coordinate, false)).numbers([whole(3), whole(4)]),
  );
  expect(
    worstArcseconds(
      Array.from(longitudes, (longitude, i) => unitVector(longitude, latitudes[i])),
      expected,
    ),
  ).toBeLessThan(0.01);
});

describe.concurrent("rise-set", () => {
  const riseSet = async (...args) => JSON.parse((await isopleth("rise-set", ...args, "--json")).stdout);
  test.each(references.passages)("$body at $time, altitude $altitude, agrees with astropy", async (passage) => {
    const { body, time, location, altitude } = passage;
    const found = await riseSet(
      body,
      "--time",
      time,
      "--location",
      location.join(),
      ...(altitude === null ? [] : ["--altitude", `${altitude}`]),
    );
    for (const event of ["rise", "set"])
      expect(Math.abs(Date.parse(found[event]) - Date.parse(`${passage[event]}Z`))).toBeLessThan(5000);
  });

  test("polar day and night are said in words", async () => {
    const summer = await riseSet("sun", "--time", "2030-06-21", "--location", "80,0");
    expect(summer).toMatchObject({ rise: null, set: null, note: expect.stringContaining("polar day") });
    expect((await riseSet("sun", "--time", "2030-06-21", "--location", "-80,0")).note).toContain("polar night");
  });

  test("the Earth stays up over the Moon's near side, and rises over its limb", async () => {
    const from = (location) => riseSet("earth", "--world", "moon", "--time", "2030-01-01", "--location", location);
    expect((await from("0,0")).note).toContain("stays above");
    expect((await from("0,180")).note).toContain("stays below");
    expect((await from("0,90")).rise).toMatch(/^2030-0[12]/);
  });

  test.each([
    [["sun", "--location", "95,0"], 2, /latitude 95/],
    [["sun", "--location", "0,0", "--time", "2030-02-30"], 2, /2030-02-30/],
    [["vulcan", "--location", "0,0"], 1, /vulcan/],
  ])("%j is refused", async (args, status, message) => {
    expect(await isopleth("rise-set", ...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });
});
