// Small datasets are read several at once, which must not show in what is printed.
import { expect, test } from "vitest";
import { isopleth } from "../support/cli.js";
import { upTo, writeHdf5 } from "../support/files.js";

const nameOf = (i) => `d${String(i).padStart(2, "0")}`;
/** Every 37th is large. */
const valuesOf = (i) => upTo(i % 37 ? 3 : 2000).map((k) => 100 * i + k);
const datasets = (changes) => ({ ...Object.fromEntries(upTo(80).map((i) => [nameOf(i), valuesOf(i)])), ...changes });
const linesOf = ({ stdout }) => stdout.trim().split("\n").map(JSON.parse);

test("read prints them in their order, each with its own values", async () => {
  const lines = linesOf(await isopleth("read", await writeHdf5("many.h5", datasets()), "/", "--json"));
  expect(lines).toMatchObject(upTo(80).map((i) => ({ address: `/${nameOf(i)}`, values: valuesOf(i) })));
});

test("one that cannot be read does not take the others with it", async () => {
  const read = await isopleth("read", await writeHdf5("short.h5", datasets({ d05: [1] })), "/", "--count=2", "--json");
  expect(read.status).toBe(1);
  expect(linesOf(read).map(({ values }) => values)).toEqual(
    upTo(80).map((i) => (i === 5 ? undefined : valuesOf(i).slice(0, 2))),
  );
});

test("diff finds those that differ, in their order", async () => {
  const changes = { d01: [100, 101, 0], d37: valuesOf(37).with(9, 0), d38: [0, 0, 0], d79: [7900, 0, 7902] };
  const { stdout } = await isopleth(
    "diff",
    await writeHdf5("a.h5", datasets()),
    await writeHdf5("b.h5", datasets(changes)),
  );
  expect(stdout.match(/\/d\d+/g)).toEqual(["/d01", "/d37", "/d38", "/d79"]);
});
