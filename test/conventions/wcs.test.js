import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { neighboursOf } from "../../src/conventions/open.ts";
import { wcsLocator } from "../../src/conventions/wcs/wcs.ts";
import { convert } from "../../src/convert/convert.ts";
import { attribute } from "../../src/model/attributes.ts";
import { unlessFaulty } from "../../src/model/errors.ts";
import { product, single } from "../../src/model/selection.ts";
import { settingsOf } from "../../src/plot/edit.ts";
import { DEFAULT_VIEW } from "../../src/plot/view.ts";
import { chooseView, offerOf } from "../../src/plot/views/choice.ts";
import { separation, unitVector } from "../../src/sphere/vector.ts";
import { QUIET } from "../support/content.js";
import { fixture, open, scratch, writeHdf5 } from "../support/files.js";
import { placed } from "../support/placed.js";

const { size, pixels, cases } = JSON.parse(readFileSync(fixture("sky/wcs.json"), "utf8"));

/** h5wasm would store a bare number in 32 bits. */
function imageOf(header, shape) {
  const exact = Object.entries(header).map(([key, value]) => [
    key,
    typeof value === "number" ? Float64Array.of(value) : value,
  ]);
  return { data: new Uint8Array(product(shape)), shape, attributes: Object.fromEntries(exact) };
}

test("random headers put pixels within a thousandth of one of astropy's places, or nowhere as it does", async () => {
  const shapeOf = ({ header, rank }) => [3, 2, 1].slice(-rank).map((i) => (header[`CTYPE${i}`] === "FREQ" ? 1 : size));
  const images = cases.map((example, i) => [i, imageOf(example.header, shapeOf(example))]);
  const file = await writeHdf5("random.h5", Object.fromEntries(images));
  const source = await open(file);
  const wrong = [];
  for (const [i, { header, step, places: expected }] of cases.entries()) {
    const dataset = source.describe(`/${i}`);
    const locator = unlessFaulty(() => wcsLocator(neighboursOf(source, dataset, dataset.shape)));
    if (!expected || !locator) {
      if (expected || locator) wrong.push([header, locator]);
      continue;
    }
    const warnings = locator.notes.filter(({ warning }) => warning);
    const dims = [/^(RA|.LON)-/, /^(DEC|.LAT)-/].map((type) =>
      dataset.shape.findIndex((_, dim) => type.test(header[`CTYPE${dataset.shape.length - dim}`])),
    );
    expect(locator.dims).toEqual(dims);
    const errors = pixels.map(([column, row], k) => {
      const place = locator.locate(column, row);
      if (!expected[k]) return Number.isNaN(place[0]) ? 0 : Number.POSITIVE_INFINITY;
      return separation(unitVector(...place), unitVector(...expected[k])) / step;
    });
    if (warnings.length || !errors.every((error) => error < 0.001)) wrong.push([header, errors, warnings]);
  }
  expect(cases.filter(({ places }) => places).length).toBeGreaterThan(300);
  expect(wrong).toEqual([]);
});

describe("a copy of a FITS image", () => {
  const COPIES = fixture("sky/copies.h5");

  test.each([
    "one_text",
    "lines",
    "cards",
    "with_comments",
    "printed_bytes",
    "on_group/image",
    "extension/image",
    "zpn",
    "0/DATA",
  ])("as %s lies where astropy has it", async (name) => {
    const { places, warnings } = await placed(COPIES, `/${name}`);
    const expected = attribute((await open(COPIES)).describe(`/${name}`), "first_place").values;
    expect(separation(unitVector(...(await places())[0]), unitVector(...expected))).toBeLessThan(1e-6);
    expect(warnings).toEqual([]);
  });

  test.each(["cards", "on_group/image", "extension/image"])("as %s keeps its place in a slice", async (name) => {
    const [path, output] = [`/${name}`, scratch(`slice-of-${name.replace("/", "-")}.h5`)];
    await convert(await open(COPIES), COPIES, output, { ...QUIET, to: "hdf5", addresses: [`${path}[2:,1:]`] });
    const expected = (await (await placed(COPIES, path)).places([single(2), single(1)])).flat();
    expect((await (await placed(output, path)).places())[0]).toEqual(expected.map((angle) => expect.closeTo(angle, 9)));
    expect(attribute((await open(output)).describe(path), "header")).toBeUndefined();
  });

  test.each(["SwizzledData/ZYX", "MipMaps/DATA/DATA_XY_2"])("lends no place to its %s", async (name) => {
    const { field, warnings } = await placed(COPIES, `/0/${name}`);
    expect([field.auxiliary, warnings]).toEqual([[], []]);
  });
});

const PLAIN = {
  ...{ CTYPE1: "RA---TAN", CRVAL1: 80, CRPIX1: 2, CDELT1: -0.5 },
  ...{ CTYPE2: "DEC--TAN", CRVAL2: 10, CRPIX2: 2, CDELT2: 0.5 },
};
const FREQUENCY = { CTYPE3: "FREQ", CRVAL3: 1000, CRPIX3: 2, CDELT3: 10 };
let files = 0;

async function changed(changes, shape = [3, 4], ...ignored) {
  const header = Object.entries({ ...PLAIN, ...changes }).filter(([, value]) => value !== undefined);
  const file = await writeHdf5(`header-${files++}.h5`, { image: imageOf(Object.fromEntries(header), shape) });
  return placed(file, "/image", ...ignored);
}

describe("a header", () => {
  test.each([
    [{ CTYPE1: "RA---TSC", CTYPE2: "DEC--TSC" }, "TSC"],
    [{ CTYPE1: "RA---ZPN", CTYPE2: "DEC--ZPN" }, "PVi_1"],
    [{ CTYPE1: "RA---TAN-XYZ", CTYPE2: "DEC--TAN-XYZ" }, "XYZ"],
    [{ CTYPE1: "RA---TAN-SIP", CTYPE2: "DEC--TAN-SIP" }, "A_ORDER"],
    [{ CTYPE1: "HPLN-TAN", CTYPE2: "HPLT-TAN" }, "HPLN"],
    [{ CTYPE2: "GLAT-TAN" }, "GLAT-TAN"],
    [{ CTYPE2: "DEC--SIN" }, "DEC--SIN"],
    [{ AMDX1: 67.2, CTYPE1: undefined, CTYPE2: undefined }, "AMDX"],
    [{ RADESYS: "GAPPT" }, "GAPPT"],
    [{ EQUINOX: 0 }, "EQUINOX"],
    [{ CUNIT1: "pixel" }, "CUNIT1"],
    [{ CRVAL1: "05:20:00" }, "CRVAL1"],
    [{ CRVAL2: 95 }, "CRVAL2"],
    [{ CD1_1: 0.5 }, "singular"],
    [{ PV1_0: 1, PV1_2: 45 }, "PVi_0"],
  ])("with %j is not placed, and names %s", async (changes, cause) => {
    const { field, warnings } = await changed(changes);
    expect([field.unplaced, warnings]).toEqual([expect.stringContaining(cause), [expect.stringContaining(cause)]]);
  });

  test.each([
    [{ CRPIX1: undefined, CDELT2: undefined }, "CRPIX1, CDELT2"],
    [{ PC1_1: 1, CD1_1: 0.1, CD2_2: 0.1 }, "disagree"],
    [{ PC1_1: 1, CROTA2: 30 }, "CROTA2"],
    [{ CPDIS1: "Lookup" }, "CPDIS1"],
    [{ AMDX1: 67.2 }, "AMDX1"],
    [{ BSCALE: 0.5, BZERO: 0 }, "BSCALE applied"],
    [{ CROTA1: 30 }, "CROTA1"],
    [{ A_ORDER: 2, A_2_0: 0.01 }, "SIP"],
    [{ PV1_1: 1.01, PV2_1: 1 }, "TPV"],
    [{ PV1_5: 0.01 }, "readers differ"],
    [{ RADESYS: "ICRS", EQUINOX: 1950 }, "EQUINOX"],
    [{ EPOCH: 1987.3 }, "EPOCH"],
    [{ NAXIS1: 3, NAXIS2: 4 }, "NAXIS1"],
  ])("with %j is placed, with a warning of %s", async (changes, cause) => {
    const { field, warnings } = await changed(changes);
    expect([field.frame, field.unplaced, warnings]).toEqual([
      "equatorial",
      undefined,
      [expect.stringContaining(cause)],
    ]);
  });

  test.each([
    [{ CRVAL1: "8.0D1", CTYPE1: "'RA---TAN '" }, {}],
    [{ EQUINOX: "B1950" }, { RADESYS: "FK4" }],
    [{ PV2_1: 0, PV2_2: 0 }, {}],
    [{ PC01_02: 0.3 }, { PC1_2: 0.3 }],
    [{ ...FREQUENCY, PC1_3: 0.5 }, { CRPIX1: 2.5 }],
  ])("with %j means the same as one with %j", async (changes, plainer) => {
    const [found, expected] = [await changed(changes), await changed(plainer)];
    expect([await found.places(), found.warnings]).toEqual([await expected.places(), []]);
  });

  test("of the Sun has linear axes, unless CROTA turns them", async () => {
    const solar = { CTYPE1: "SOLAR-X", CTYPE2: "SOLAR-Y" };
    expect(await (await changed({ ...solar, CROTA2: 0 })).axis(0)).toEqual([9.5, 10, 10.5]);
    const { axis, warnings } = await changed({ ...solar, CROTA2: 180 });
    expect([await axis(0), await axis(1), warnings[0]]).toEqual([
      undefined,
      undefined,
      expect.stringContaining("CROTA"),
    ]);
  });

  test("is left aside on request", async () => {
    const { field, axis } = await changed(FREQUENCY, [2, 3, 4], "grid-mapping");
    expect([field.auxiliary, await axis(0)]).toEqual([[], undefined]);
  });
});

describe("a cube", () => {
  test("has its linear axes as coordinates, also where one of a single pixel was dropped", async () => {
    const { field, axis } = await changed(FREQUENCY, [3, 3, 4]);
    expect([await axis(0), field.dims[0].name, field.dims[0].coordinate.units]).toEqual([
      [990, 1000, 1010],
      "FREQ",
      "Hz",
    ]);
    const fourth = { CTYPE3: "STOKES", NAXIS3: 1, CTYPE4: "VRAD", CRVAL4: 5, CRPIX4: 1, CD4_4: -2, CUNIT4: "km/s" };
    expect(await (await changed(fourth, [2, 3, 4])).axis(0)).toEqual([5, 3]);
  });

  test.each([
    [{ CTYPE3: "WAVE-LOG" }, "not linear"],
    [{ "DC-FLAG": 1, DISPAXIS: 3 }, "DC-FLAG"],
    [{ CDELT3: undefined }, "CDELT3"],
    [{ PC3_1: 0.1 }, "along axis 1"],
  ])("with %j shows indices, and says why", async (changes, cause) => {
    const { axis, warnings } = await changed({ ...FREQUENCY, ...changes }, [2, 3, 4]);
    expect([await axis(0), warnings]).toEqual([undefined, [expect.stringContaining(cause)]]);
  });

  test("whose planes lie in different places is not placed, but has spectra", async () => {
    const { field } = await changed({ ...FREQUENCY, PC1_3: 0.5 }, [2, 3, 4]);
    expect(field.unplaced).toContain("along axis 3");
    const kindOf = (view, shown, address) => chooseView(offerOf(settingsOf(view), { field: shown, address })).type.name;
    expect(kindOf(DEFAULT_VIEW, field, { index: ":,1,1" })).toBe("line");
  });
});
