import fc from "fast-check";
import { expect, test } from "vitest";
import { convert } from "../../src/convert/convert.ts";
import { openSource } from "../../src/formats/open.ts";
import { baseName } from "../../src/model/path.ts";
import { QUIET } from "../support/content.js";
import { CONVENTIONS, writeFile } from "../support/conventions.js";
import { scratch } from "../support/files.js";
import { changesOfMeaning } from "../support/meaning.js";

/** Runs take turns at these, since each conversion to an HDF5 file starts the library several times. */
const TARGETS = [
  ["hdf5", "netcdf-classic", "netcdf-cdf5", "cdf2"],
  ["netcdf4", "netcdf4-classic", "netcdf-64bit", "cdf3"],
];
const RUNS = 2 * Number(process.env.FUZZ_RUNS ?? 1);

/** Makes a term of an index that takes something from a dimension of any size. */
const term = fc
  .tuple(fc.constantFrom("whole", "one", "range", "range"), fc.nat(99), fc.nat(99), fc.constantFrom(1, 1, 2, 3, -1, -2))
  .map(([kind, a, b, step]) => (size) => {
    const [low, high] = [a % size, b % size].sort((x, y) => x - y);
    if (kind !== "range") return kind === "one" ? String(low) : ":";
    return step > 0 ? `${low}:${high + 1}:${step}` : `${high}:${low ? low - 1 : ""}:${step}`;
  });
const slices = fc.array(fc.tuple(fc.nat(), term, term, term), { minLength: 4, maxLength: 4 });
const sizes = fc.array(fc.integer({ min: 3, max: 5 }), { minLength: 3, maxLength: 3 });

let [files, runs] = [0, 0];

test.each(Object.keys(CONVENTIONS))("%s: decoding a converted slice equals slicing the decoded input", async (name) => {
  await fc.assert(
    fc.asyncProperty(sizes, fc.nat(5), slices, async (shape, shift, choices) => {
      const file = CONVENTIONS[name](shape, shift);
      const path = await writeFile(scratch(`input-${files++}`), file);
      const input = await openSource(path);
      for (const [at, to] of TARGETS[runs++ % 2].entries()) {
        const [which, ...terms] = choices[at];
        const field = file.fields[which % file.fields.length];
        const index = input
          .entry(field)
          .shape.map((size, dim) => terms[dim](size))
          .join();
        const converted = scratch(`output-${files++}`);
        const label = `${field}[${index}] as ${to}`;
        await expect(
          convert(input, path, converted, { ...QUIET, to, addresses: [`${field}[${index}]`] }),
          label,
        ).resolves.toBeUndefined();
        const output = await openSource(converted);
        const where = output.entry(field) ? field : `/${baseName(field)}`;
        expect(await changesOfMeaning(input, { path: field, index }, output, where), label).toEqual([]);
        output.close();
      }
      input.close();
    }),
    { numRuns: RUNS, endOnFailure: true },
  );
});
