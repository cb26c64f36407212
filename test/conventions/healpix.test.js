import { expect, test } from "vitest";
import { kindsFor } from "../../src/plot/views/choice.ts";
import { facePixelAt, pixelIndex } from "../../src/sphere/healpix.ts";
import { unitVector } from "../../src/sphere/vector.ts";
import { fixture, valuesAt } from "../support/files.js";
import { placed } from "../support/placed.js";
import { plotter } from "../support/plot.js";

const FILE = fixture("sky/healpix.nc");
const plot = plotter(FILE);

test.each([
  ["nested", "map"],
  ["ring", "map"],
  ["older", "map"],
  ["shuffled", "map"],
  ["partial", "map"],
  ["unmarked", "map", /cell is taken to hold HEALPix indices/],
  ["no_scheme", "map", /no indexing_scheme, so RING/],
  ["galactic", "sky"],
  ["explicit", "sky"],
  ["no_ordering", "sky", /no ORDERING, so RING/],
  ["odd_frame", "sky", /COORDSYS is Z/],
])("the cells of %s lie on the %s where healpy has them", async (name, kind, warning) => {
  const [east, north] = await Promise.all(["east", "north"].map((part) => valuesAt(FILE, `/${name}/${part}`)));
  const { scene } = await plot(`/${name}/north`);
  const [{ overview }] = scene.fields;
  const shown = east.map((longitude, i) => {
    const pixel = facePixelAt(overview.nside, unitVector(longitude, north[i]));
    return overview.values[pixelIndex(overview, pixel)];
  });
  expect(shown).toEqual(north.map(Math.fround));
  expect(overview.values.filter(Number.isFinite).length).toBe(north.length);
  const { field, warnings } = await placed(FILE, `/${name}/north`);
  expect([scene.kind, kindsFor(field).includes(kind)]).toEqual([kind, true]);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  ["nuniq", [], /nuniq/],
  ["two_sizes", [], /healpix_nside is 8/],
  ["unmarked", ["guesses"], /nothing lists the pixels/],
])("%s, ignoring %j, is not placed", async (name, ignored, cause) => {
  const { field, warnings } = await placed(FILE, `/${name}/north`, ...ignored);
  expect([field.healpix, field.unplaced, warnings.length]).toEqual([undefined, expect.stringMatching(cause), 1]);
});

test("neither the grid mapping nor a fitting size makes a map where that is switched off", async () => {
  expect((await placed(FILE, "/nested/north", "grid-mapping")).field.healpix).toBeUndefined();
  expect((await placed(FILE, "/nested/cell")).field.healpix).toMatchObject({ stated: false });
  expect((await placed(FILE, "/nested/cell", "guesses")).field.healpix).toBeUndefined();
});
