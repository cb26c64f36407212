// A file is spoilt between its writing and its check, as a faulty library or disk would spoil it.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { convert } from "../../src/convert/convert.ts";
import { OutputFile } from "../../src/formats/io/output-file.ts";
import { CLASSIC_NETCDF } from "../../src/formats/netcdf/format.ts";
import { openAs } from "../../src/formats/read/format.ts";
import { writeVerified } from "../../src/formats/write/verify.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { mapInTurn } from "../../src/model/in-turn.ts";
import { whole } from "../../src/model/selection.ts";
import { datasetOf, QUIET, writeContent } from "../support/content.js";
import { open, scratch } from "../support/files.js";

vi.mock("../../src/formats/read/format.ts", { spy: true });

/** Their bytes read "AAAA", "BBBB"... in either byte order. */
const VALUES = [0x41414141, 0x42424242, 0x43434343, 0x44444444];
const units = { name: "units", type: { class: "string" }, values: ["kelvin"] };
const heat = datasetOf("/heat", integer(4), [4], VALUES, { dims: [{ name: "depth" }], attributes: [units] });
const input = await writeContent(scratch("input.nc"), "netcdf-classic", [heat]);
const source = await open(input);

const replacing = (from, to) => (bytes) => {
  expect(bytes.includes(from)).toBe(true);
  return Buffer.from(bytes.toString("latin1").replace(from, to), "latin1");
};
const zeroed = replacing("BBBB", "\0\0\0\0");
const swapped = replacing("AAAABBBB", "BBBBAAAA");
const cut = (bytes) => bytes.subarray(0, -4);

let folders = 0;

/** Converts over an old file, which must be all that the folder then holds. Returns the error's message. */
async function failure(to, options) {
  const folder = scratch(`folder-${folders++}`);
  mkdirSync(folder);
  const output = join(folder, "out");
  writeFileSync(output, "the old file");
  const conversion = { ...QUIET, addresses: ["/heat"], to, existing: "overwrite", ...options };
  const error = await convert(source, input, output, conversion).catch((thrown) => thrown);
  expect([readdirSync(folder), readFileSync(output, "utf8")]).toEqual([["out"], "the old file"]);
  return error.message;
}

function spoilAfterWriting(spoil) {
  const { assembling } = OutputFile;
  vi.spyOn(OutputFile, "assembling").mockImplementation(async (path, fill) => {
    await assembling(path, fill);
    writeFileSync(path, spoil(readFileSync(path)));
  });
}

function spoilBeforeOpening(spoil) {
  openAs.mockImplementationOnce((path, format) => {
    writeFileSync(path, spoil(readFileSync(path)));
    return openAs(path, format);
  });
}

afterEach(() => vi.restoreAllMocks());

describe.each(["netcdf-classic", "netcdf-cdf5", "cdf3", "cdf2"])("%s", (target) => {
  test.each([
    ["zeroed values", zeroed, /^\/heat .*its values differ/],
    ["swapped values", swapped, /^\/heat .*its values differ/],
    ["a cut", cut, /cut short/],
    ["a lost attribute", replacing("units", "other"), /^\/heat .*attribute units is missing/],
    ["a changed attribute", replacing("kelvin", "pascal"), /^\/heat .*attribute units has other values/],
    ["a lost variable", replacing("heat", "cold"), /^\/heat .*it is missing/],
    ["a spoilt signature", (bytes) => bytes.fill(7, 0, 4), /^the new file .*cannot be read/],
  ])("notices %s, and keeps the old file", async (_, spoil, message) => {
    spoilBeforeOpening(spoil);
    expect(await failure(target)).toMatch(message);
  });
});

describe.each(["hdf5", "netcdf4", "netcdf4-classic"])("%s", (target) => {
  test.each([
    ["zeroed values", zeroed, /^\/heat .*its values differ/],
    ["swapped values", swapped, /^\/heat .*its values differ/],
    ["a cut", cut, /^the new file .*cut short/],
    ["a spoilt attribute", replacing("units", "other"), /does not read back as it was sent/],
  ])("notices %s, and keeps the old file", async (_, spoil, message) => {
    spoilBeforeOpening(spoil);
    expect(await failure(target)).toMatch(message);
  });
});

test.each([
  ["npy", zeroed],
  ["npy", swapped],
  ["npy", cut],
  ["csv", replacing(String(VALUES[1]), String(VALUES[2]))],
  ["csv", cut],
])("%s notices other bytes, and keeps the old file", async (target, spoil) => {
  spoilAfterWriting(spoil);
  expect(await failure(target)).toMatch(/its bytes differ/);
});

test("the check counts in the progress, and can be cancelled", async () => {
  const fractions = [];
  const checkpoint = async (fraction) => {
    fractions.push(fraction);
    if (fraction === 1) throw new Error("cancelled");
  };
  expect(await failure("netcdf-classic", { checkpoint })).toBe("cancelled");
  expect(fractions).toEqual(fractions.toSorted());
  expect(fractions[0]).toBeLessThan(1);
});

test.each(["netcdf-classic", "cdf3", "npy", "hdf5", "netcdf4"])("%s reads its input once", async (target) => {
  const read = vi.fn(heat.read);
  await writeContent(scratch(`once-${target}`), target, [{ ...heat, read }]);
  expect(read).toHaveBeenCalledTimes(1);
});

const root = { path: "/", attributes: [], dimensions: [] };

test.each([
  [{ datasets: [{ ...heat, type: float(4) }] }, "its type is int32, not float32"],
  [{ datasets: [{ ...heat, shape: [2, 2] }] }, "its shape is 4, not 2 × 2"],
  [{ datasets: [{ ...heat, dims: [{ name: "time" }] }] }, "the name of its dimension 0 is depth, not time"],
  [{ datasets: [{ ...heat, dims: [{ unlimited: true }] }] }, "its dimension 0 is fixed, not unlimited"],
  [{ datasets: [{ ...heat, attributes: [] }] }, "it has an attribute units that was not sent"],
  [{ datasets: [] }, "it was not sent"],
  [{ groups: [root, { ...root, path: "/inner" }] }, "it is missing"],
  [{ groups: [{ ...root, dimensions: [{ name: "depth", size: 5 }] }] }, "its dimension depth is 4, not 5"],
  [{ datasets: [], links: [{ path: "/heat", link: { type: "soft", target: "/x" } }] }, "not soft to /x"],
])("another structure is named: %#", async (change, message) => {
  const sent = { format: CLASSIC_NETCDF, groups: [root], datasets: [heat], ...change };
  const write = async (datasets) => mapInTurn(datasets, async (dataset) => dataset.read(dataset.shape.map(whole)));
  await expect(writeVerified(input, sent, QUIET, write)).rejects.toThrow(message);
});

test("values that a writer never asked for are missed", async () => {
  const sent = { format: CLASSIC_NETCDF, groups: [root], datasets: [heat] };
  await expect(writeVerified(input, sent, QUIET, async () => undefined)).rejects.toThrow("its values differ");
});
