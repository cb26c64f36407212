import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openSource } from "../../src/formats/open.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { product, whole } from "../../src/model/selection.ts";
import { datasetOf, writeContent } from "../support/content.js";
import { scratch, valuesAt } from "../support/files.js";
import { COMMON_LEAVES, HDF5_LEAVES, integers, listOf, nestedTypes, text } from "../support/random-types.js";

const CLASSIC = [
  integers(1, true),
  integers(2, true),
  integers(4, true),
  [float(4), fc.float()],
  [float(8), fc.double()],
];
const UNSIGNED = [1, 2, 4].map((bytes) => integers(bytes, false));
const ALL = [...CLASSIC, ...UNSIGNED, integers(8, true), integers(8, false)];
const TIMES = [
  [{ class: "time", kind: "epoch" }, fc.double({ noNaN: true })],
  [{ class: "time", kind: "tt2000" }, integers(8, true)[1]],
  [{ class: "time", kind: "epoch16" }, fc.tuple(fc.nat(), fc.nat())],
];
const COMPOUND = [
  {
    class: "compound",
    members: [
      { name: "n", type: integer(2) },
      { name: "s", type: { class: "string" } },
      { name: "z", type: { class: "complex", part: float(4) } },
    ],
  },
  fc.tuple(integers(2, true)[1], text, fc.tuple(fc.float(), fc.float())),
];

const TARGETS = {
  hdf5: [
    [...ALL, COMPOUND],
    ["gzip", "none"],
  ],
  netcdf4: [ALL, ["gzip", "none"]],
  "netcdf4-classic": [CLASSIC, ["gzip", "none"]],
  "netcdf-classic": [CLASSIC, ["none"]],
  "netcdf-64bit": [CLASSIC, ["none"]],
  "netcdf-cdf5": [ALL, ["none"]],
  cdf3: [
    [...CLASSIC, ...UNSIGNED, integers(8, true), ...TIMES],
    ["gzip", "rle", "none"],
  ],
  cdf2: [
    [...CLASSIC, ...UNSIGNED, TIMES[0]],
    ["gzip", "rle", "none"],
  ],
};

const arrays = (types) =>
  fc
    .tuple(fc.constantFrom(...types), fc.array(fc.integer({ min: 1, max: 4 }), { maxLength: 3 }), fc.boolean())
    .chain(([[type, element], sizes, timed]) => {
      const shape = timed ? [3, ...sizes] : sizes;
      const values = listOf(element, product(shape));
      return fc.record({
        type: fc.constant(type),
        shape: fc.constant(shape),
        timed: fc.constant(timed),
        values,
        note: text,
      });
    });

let files = 0;

test.each(Object.entries(TARGETS))("%s gives back what was written", async (target, [types, compressions]) => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(arrays(types), { minLength: 1, maxLength: 5 }),
      fc.constantFrom(...compressions),
      async (all, compression) => {
        const datasets = all.map(({ type, shape, values, timed, note }, i) =>
          datasetOf(`/v${i}`, type, shape, values, {
            dims: shape.map((_, dim) => (timed && !dim ? { name: "time", unlimited: true } : {})),
            attributes: [
              { name: "note", type: { class: "string" }, values: [note] },
              { name: "first", type, values: values.slice(0, 2) },
            ],
          }),
        );
        const source = await openSource(
          await writeContent(scratch(`trip-${files++}`), target, datasets, { compression }),
        );
        for (const [i, { type, shape, values, timed }] of all.entries()) {
          const found = source.describe(`/v${i}`);
          expect([found.type, found.shape, Array.from(await source.read(found.path, shape.map(whole)))]).toEqual([
            type,
            shape,
            values,
          ]);
          expect(Boolean(found.dims[0]?.unlimited)).toBe(timed);
          for (const { name, type: statedType, values: stated } of datasets[i].attributes) {
            const back = found.attributes.find((other) => other.name === name);
            expect([back.type.class, Array.from(back.values)]).toEqual([statedType.class, stated]);
          }
        }
        source.close();
      },
    ),
    { numRuns: 20 },
  );
});

test.each([
  ["hdf5", nestedTypes(HDF5_LEAVES, true)],
  ["netcdf4", nestedTypes(COMMON_LEAVES, false)],
])("%s gives back nested types, as datasets and as attributes", async (target, types) => {
  const shapes = fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 2 });
  const filled = fc
    .tuple(types, shapes)
    .chain(([[type, element], shape]) => listOf(element, product(shape)).map((values) => ({ type, shape, values })));
  const storages = fc.constantFrom({}, { compression: "gzip" }, { chunks: [2, 2] });
  await fc.assert(
    fc.asyncProperty(listOf(filled, 8), storages, async (all, storage) => {
      const datasets = all.map(({ type, shape, values }, i) =>
        datasetOf(`/v${i}`, type, shape, values, { attributes: [{ name: "same", type, shape, values }] }),
      );
      const source = await openSource(await writeContent(scratch(`nested-${files++}`), target, datasets, storage));
      for (const [i, { type, shape, values }] of all.entries()) {
        const found = source.describe(`/v${i}`);
        const [same] = found.attributes;
        expect([found.type, found.shape, [...(await source.read(found.path, shape.map(whole)))]]).toEqual([
          type,
          shape,
          values,
        ]);
        expect([...same.values]).toEqual(values);
        if (target === "hdf5") expect([same.type, same.shape]).toEqual([type, shape]);
      }
      source.close();
    }),
    { numRuns: 10 },
  );
});

test.each(Object.keys(TARGETS))("%s gives back any text", async (target) => {
  await fc.assert(
    fc.asyncProperty(fc.array(text, { minLength: 1 }), async (texts) => {
      const path = await writeContent(scratch(`text-${files++}`), target, [
        datasetOf("/t", { class: "string" }, [texts.length], texts),
      ]);
      expect(await valuesAt(path, "/t")).toEqual(texts);
    }),
    { numRuns: 4 },
  );
});

test("NPY has NumPy's header, and the values after it", async () => {
  await fc.assert(
    fc.asyncProperty(arrays([[float(8), fc.double()]]), async ({ type, shape, values }) => {
      const bytes = readFileSync(
        await writeContent(scratch("array.npy"), "npy", [datasetOf("/v", type, shape, values)]),
      );
      const start = 10 + bytes.readUInt16LE(8);
      expect(start % 64).toBe(0);
      expect(bytes.toString("latin1", 10, start).replace(/\s|,(?=[)}\s]*[)}])/g, "")).toBe(
        `{'descr':'<f8','fortran_order':False,'shape':(${shape})}`,
      );
      expect([...new Float64Array(Uint8Array.from(bytes.subarray(start)).buffer)]).toEqual(values);
    }),
    { numRuns: 20 },
  );
});
