import { describe, expect, test } from "vitest";
import { describeField } from "../../src/conventions/field.ts";
import { openVariable } from "../../src/conventions/open.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { fixture, open, valuesAt, writeHdf5 } from "../support/files.js";

const SCALINGS = fixture("conventions/scalings.h5");
const [i1, u1, i2, i4] = [Int8Array, Uint8Array, Int16Array, Int32Array].map((Kind) => Kind.of.bind(Kind));
const [f4, f8] = [Float32Array, Float64Array].map((Kind) => Kind.of.bind(Kind));

/** Reading and plotting give the values, and the only warning is the one expected. */
async function expectDecoded(file, path, values, warning) {
  const source = await open(file);
  const variable = await openVariable(source, { path });
  expect(await valuesAt(file, path)).toEqual(values);
  expect(Array.from(await variable.numbers(), Math.fround)).toEqual(
    values.map((value) => Math.fround(value ?? Number.NaN)),
  );
  const warnings = variable.quantity.notes.filter((note) => note.warning).map(({ text }) => text);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
}

const CASES = {
  "unsigned by range": [i1(10, -128, -56), { valid_range: i2(0, 255) }, [10, 128, 200]],
  "unsigned by valid_max, with a fill": [i1(10, -1, -56), { valid_max: i2(255), _FillValue: i1(-1) }, [10, null, 200]],
  "unsigned short": [i2(1, -25536, -1), { valid_range: i4(0, 50000) }, [1, 40000, null]],
  "signed despite a roomy range": [i1(10, -56), { valid_range: i2(-200, 200) }, [10, -56]],
  "limits of the stored sign": [i2(1, -7, -5), { _Unsigned: "true", valid_range: i2(0, -6) }, [1, 65529, null]],
  "signed by its flag": [u1(1, 200), { _Unsigned: "false" }, [1, -56]],
  "negative limit of an unsigned type": [u1(1, 200), { valid_min: i1(-1) }, [1, 200]],
  "stored limits": [i2(5, 20), { scale_factor: -1, valid_range: i2(0, 10) }, [-5, null]],
  "value on an unpacked limit": [i2(0, 1, 8), { scale_factor: 0.1, valid_range: f4(0.1, 0.7) }, [null, 0.1, null]],
  "stored limits as floats": [i2(50, 8000), { scale_factor: 0.02, valid_range: f8(7500, 32767) }, [null, 160]],
  "not a time": [BigInt64Array.of(-(2n ** 63n)), { units: "days since 2000-01-01" }, [null]],
  "HDF4 factor that may divide": [i2(4), { scale_factor: 10000, calibrated_nt: 5 }, [40000], /divide/],
  "limits in text": [f4(1, 5), { valid_range: "0, 2" }, [1, null]],
  "template limits": [f4(1, 5), { VALIDMIN: 0, VALIDMAX: 0 }, [1, 5]],
  "reversed limits": [f4(1, 5), { valid_range: f4(2, 0) }, [1, 5], /2 to 0 in valid_range/],
  "three limits": [f4(1, 5), { valid_range: f4(0, 2, 3) }, [1, 5], /valid_range .* not understood/],
  "limit in words": [f4(1, 5), { valid_min: "low", valid_max: 2 }, [1, null], /valid_min .* not understood/],
  "float32 fill of doubles": [f8(1e20, Math.fround(1e20), 1), { missing_value: f4(1e20) }, [null, null, 1]],
  "fills in text": [i2(-9, -8, 1), { missing_value: "-9, -8" }, [null, null, 1]],
  "unpacked fill": [i2(-999, 100), { scale_factor: 0.01, missing_value: f4(-9.99) }, [null, 1]],
  "fill of the other sign": [i1(-1, 1), { missing_value: u1(255) }, [null, 1]],
  "fill beyond the type": [i1(25, 1), { _Unsigned: "true", missing_value: i2(-999) }, [25, 1], /cannot hold/],
  "fill in words": [f4(1), { missing_value: "none" }, [1], /no number/],
  "scale in text": [i2(4), { scale_factor: "0.5" }, [2]],
  "scale in words": [i2(4), { scale_factor: "half", add_offset: 1 }, [4], /scale_factor is not one number/],
  "list of scales": [i2(4, 4), { scale_factor: f4(1, 2) }, [4, 4], /scale_factor is not one number/],
  "scale of zero": [i2(4), { scale_factor: 0 }, [4], /scale_factor is 0/],
  "HDF4 calibration": [i2(4), { scale_factor: 0.5, add_offset: 2, calibrated_nt: 22 }, [4], /HDF4/],
  "HDF-EOS factor": [i2(4), { ScaleFactor: 0.5, Offset: 0 }, [2]],
  "HDF-EOS offset": [i2(4), { ScaleFactor: 0.5, Offset: 1 }, [4], /two readings/],
  "slope and intercept": [i2(4), { Slope: 0.5, Intercept: 1 }, [3]],
  "logarithmic slope": [i2(4), { Slope: 0.5, Intercept: 1, Scaling: "logarithmic" }, [4], /logarithmic/],
  "results of a fit": [f8(4), { slope: 0.5, intercept: 1 }, [4]],
  "factor that may divide": [i2(4), { SCALING_FACTOR: 100 }, [4], /how its SCALING_FACTOR applies/],
  "both kinds of packing": [i2(4), { Slope: 0.5, Intercept: 1, scale_factor: 0.5, add_offset: 1 }, [3]],
};

describe("attributes of values", async () => {
  const datasets = Object.entries(CASES).map(([name, [data, attributes]]) => [name, { data, attributes }]);
  const file = await writeHdf5("values.h5", Object.fromEntries(datasets));

  test.each(Object.keys(CASES))("%s", (name) => expectDecoded(file, `/${name}`, ...CASES[name].slice(2)));

  test("the sign that a range gives stays when the range is ignored", async () => {
    const source = ignoring(await open(file), ["valid-range"]);
    expect([...(await (await openVariable(source, { path: "/unsigned short" })).numbers())]).toEqual([1, 40000, 65535]);
  });
});

describe("NeXus, NWB and JPSS", () => {
  const stored = [1, 2, 3, 4, 5, 6];
  const corrected = stored.map((count) => (count + 10) * 0.5);
  const gained = stored.map((count, i) => count * 0.5 * [1, 2, 4][i % 3] + 1);

  test.each([
    ["/fields/counts", corrected],
    ["/fields/x", [2, 4, 6]],
    ["/older/counts", corrected],
    ["/older/x", [1, 2, 3]],
    ["/attributes/counts", corrected],
    ["/transform/counts", stored.map((count) => count * 0.5 + 10)],
    ["/moved/counts", stored],
    ["/uneven/counts", stored, /counts_scaling_factor is not one/],
    ["/named/counts", stored.map((count) => count * 0.5)],
    ["/pulses/counts", stored],
    ["/All_Data/VIIRS-M15-SDR_All/Even", [101, 65527 * 0.5 + 100, null, null]],
    ["/All_Data/VIIRS-M15-SDR_All/Uneven", [2, 65527, null, null], /all granules/],
    ["/rated/data", stored.map((count) => count * 0.25 - 1)],
    ["/gains/data", gained],
    ["/lacking/data", stored, /channel_conversion does not hold/],
  ])("%s", (path, values, warning = undefined) => expectDecoded(SCALINGS, path, values, warning));

  test("a slice keeps each channel's factor, and raw values have none", async () => {
    expect(await valuesAt(SCALINGS, "/gains/data[:,::-2]")).toEqual([2, 0, 5, 3].map((i) => gained[i]));
    expect(await valuesAt(SCALINGS, "/gains/data", true)).toEqual(stored);
  });

  test("a series runs over its rate or its timestamps", async () => {
    const source = await open(SCALINGS);
    const timeOf = async (group) => (await describeField(source, `/${group}/data`)).dims[0].coordinate;
    expect(await timeOf("rated")).toMatchObject({
      role: "time",
      units: "seconds",
      recipe: { from: 10, to: 10.25, size: 2 },
    });
    expect(await timeOf("stamped")).toMatchObject({ role: "time", path: "/stamped/timestamps" });
    expect(await timeOf("lacking")).toBeUndefined();
  });
});
