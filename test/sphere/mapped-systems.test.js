// Expected places are PROJ's and CDO's: see build/data/make_mapping_references.py.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { projectionOf } from "../../src/conventions/crs/projection.ts";
import { flatMapInTurn, mapInTurn } from "../../src/model/in-turn.ts";
import { fixture, open } from "../support/files.js";
import { mappedGrid, memorySource, placing, worstMiss } from "../support/mapped-grid.js";

const { registered, madeUp, files } = JSON.parse(gunzipSync(readFileSync(fixture("mappings/references.json.gz"))));

/** In metres: a hundredth of a cell of 10 m. */
const LIMIT = 0.1;

const UNSUPPORTED =
  /^(Colombia|Guam|Hyperbolic|Laborde|Bonne|Tunisia)|^Krovak($| Modified)|Michigan|Belgium|West Orientated|Near-Conformal|variant C|Spherical|Zoned/;
/** Its axes point south and west, which only version 2 of well-known text says. */
const SOUTH_THEN_WEST = /EPSG:804[45]/;
const isSupported = ({ name, method }) => !UNSUPPORTED.test(method) && !SOUTH_THEN_WEST.test(name);

const attributesSayEnough = ({ attributes, method }) =>
  attributes.grid_mapping_name && !/1SP|Oblique/.test(method) && !/"grad"/.test(attributes.crs_wkt);

async function outcome(mapping, { x, y, places: expected }, units) {
  const { field, warnings, places } = await placing(memorySource(mappedGrid(mapping, x, y, units)));
  if (!places) return field.unplaced && warnings.length ? "unplaced" : "lost in silence";
  if (warnings.length) return "warned";
  return worstMiss(places, expected) < LIMIT ? "right" : "wrong in silence";
}

const FORMS = {
  "attributes with crs_wkt": async (system) => outcome(system.attributes, system, system.units),
  "attributes alone": async (system) => outcome({ ...system.attributes, crs_wkt: undefined }, system, system.units),
  "version 1 of well-known text": async (system) =>
    system.wkt1 && (await outcome({ spatial_ref: system.wkt1 }, system)),
  "ESRI's text": async (system) => system.esri && (await outcome({ esri_pe_string: system.esri }, system)),
  "a PROJ string": async (system) => system.proj && (await outcome({ proj4: system.proj }, system, system.units)),
};

/** The systems whose outcome is none of `allowed`. */
const exceptions = (systems, form, ...allowed) =>
  flatMapInTurn(systems, async (system) => {
    const found = await FORMS[form](system);
    return !found || allowed.includes(found) ? [] : [`${system.name}: ${found}`];
  });

describe("EPSG's systems", () => {
  const supported = registered.filter(isSupported);

  test("are hundreds, in both hemispheres", () => {
    const southern = supported.filter(({ places }) => places[0][1] < 0);
    expect(Math.min(southern.length, supported.length - southern.length)).toBeGreaterThan(80);
    expect(supported.length).toBeGreaterThan(300);
  });

  test.each(["attributes with crs_wkt", "version 1 of well-known text", "ESRI's text"])(
    "agree, from %s",
    async (form) => {
      expect(await exceptions(supported, form, "right")).toEqual([]);
    },
  );

  test("agree, from a PROJ string", async () => {
    const known = supported.filter(({ proj }) => !/krovak|units=link/.test(proj));
    expect(await exceptions(known, "a PROJ string", "right")).toEqual([]);
  });

  test("agree from attributes alone, wherever those say enough", async () => {
    const whole = registered.filter(attributesSayEnough);
    expect(whole.length).toBeGreaterThan(200);
    expect(await exceptions(whole, "attributes alone", "right")).toEqual([]);
  });

  test("are otherwise right, warned of or unplaced with a reason, from attributes alone", async () => {
    const lossy = registered.filter((system) => !attributesSayEnough(system));
    expect(await exceptions(lossy, "attributes alone", "right", "warned", "unplaced")).toEqual([]);
  });

  test.each(Object.keys(FORMS))("of other methods are never wrong in silence, from %s", async (form) => {
    const others = registered.filter(({ method }) => UNSUPPORTED.test(method));
    expect(await exceptions(others, form, "right", "unplaced")).toEqual([]);
  });
});

describe("each of CF's mappings, on a sphere and an ellipsoid", () => {
  test.each(["attributes with crs_wkt", "version 1 of well-known text", "a PROJ string"])(
    "agrees, from %s",
    async (form) => {
      expect(await exceptions(madeUp, form, "right")).toEqual([]);
    },
  );

  test("agrees from attributes alone, though an oblique Mercator warns", async () => {
    const named = madeUp.filter(({ attributes }) => attributes.grid_mapping_name);
    const misses = await mapInTurn(named, async ({ name, attributes, x, y, units, places: expected }) => {
      const { places, warnings } = await placing(
        memorySource(mappedGrid({ ...attributes, crs_wkt: undefined }, x, y, units)),
      );
      return [name, worstMiss(places, expected) < LIMIT, warnings.length];
    });
    expect(misses).toEqual(named.map(({ name }) => [name, true, Number(name.includes("omerc"))]));
  });
});

test("a PROJ string projects as well as it locates", () => {
  const systems = [...madeUp, ...registered.filter(isSupported)].filter(
    ({ proj }) => /units=m\b/.test(proj) && !/krovak/.test(proj),
  );
  const misses = systems.flatMap(({ proj, x, y, places: [place] }) => {
    const found = projectionOf(proj).project?.(...place);
    return found ? Math.hypot(found[0] - x[0], found[1] - y[0]) : [];
  });
  expect(misses.length).toBeGreaterThan(300);
  expect(Math.max(...misses)).toBeLessThan(1);
});

test.each(files)("$file lies where its writer meant, with no warning", async ({ file, path, places: expected }) => {
  const { places, warnings } = await placing(await open(fixture(`mappings/${file}`)), path);
  expect(warnings).toEqual([]);
  // CDO's places are float32.
  expect(worstMiss(places, expected)).toBeLessThan(file.startsWith("cdo") ? 2 : LIMIT);
});
