import { copyFileSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { ALL_FORMATS, BufferSource, Input } from "mediabunny";
import { expect, test } from "vitest";
import { openSource } from "../../src/formats/open.ts";
import { gridOf, sample, scratch, scratchFile, upTo, valuesAt, writeHdf5 } from "../support/files.js";
import { decodePng } from "../support/render.js";
import { shareWindow } from "../support/shared-window.js";

let window;
let page;
shareWindow((opened) => {
  window = opened;
  ({ page } = opened);
});

const said = (text) => expect.poll(() => page.locator(".status").textContent()).toContain(text);

async function exportTo(path, command, choices = {}) {
  await window.answerDialogs(path);
  await window.menu(command);
  for (const [label, option] of Object.entries(choices))
    await page.getByRole("dialog").getByLabel(label, { exact: true }).selectOption({ label: option });
  await page.getByRole("button", { name: "Export…" }).click();
}

async function showTemperature(path = sample("climate.nc")) {
  await window.drop([path]);
  await window.show("/temperature");
}

test("an exported PNG is what the screen shows", async () => {
  await showTemperature();
  const screen = decodePng(await page.locator(".plot").screenshot());
  await exportTo(scratch("figure"), "exportFigure");
  await said("Wrote figure.png");
  const file = decodePng(readFileSync(scratch("figure.png")));
  expect([file.width, file.height]).toEqual([screen.width, screen.height]);
  expect(file.data.filter((byte, i) => Math.abs(byte - screen.data[i]) > 48).length / file.data.length).toBeLessThan(
    0.01,
  );
});

test("the graph exports as a PDF, and a plot goes to the clipboard as an image and as a command", async () => {
  await window.drop([sample("climate.nc")]);
  await window.node("/temperature").waitFor();
  await exportTo(scratch("graph.pdf"), "exportFigure", { Format: "PDF" });
  await said("Wrote graph.pdf");
  expect(readFileSync(scratch("graph.pdf"), "latin1")).toMatch(/^%PDF.*Inter-SemiBold/s);
  await window.show("/temperature");
  await window.type("Title", "It's warm");
  await window.menu("copyImage");
  await said("Copied the image");
  expect(await window.app.evaluate(({ clipboard }) => clipboard.has("image/png"))).toBe(true);
  await window.menu("copyCommand");
  await expect
    .poll(() => window.app.evaluate(({ clipboard }) => clipboard.readText()))
    .toMatch(/^isopleth render \S+climate.nc'? \/temperature --title 'It'\\''s warm' --size \d+x\d+ -o figure.png$/);
  const clipboard = () => expect.poll(() => window.app.evaluate(({ clipboard }) => clipboard.readText()));
  await window.menu("copyPython");
  await clipboard().toMatch(/^import xarray as xr\n.*climate.nc".*\["temperature"\]\[0, :, :\]/s);
  await window.menu("copyCsv");
  await clipboard().toMatch(/^time,lat \[.*temperature.*\n\d{4}-/);
});

test("a movie that is cancelled leaves the old file, and no other", async () => {
  await window.drop([
    await writeHdf5("long.h5", { cube: { data: Float32Array.from(upTo(5000 * 16)), shape: [5000, 4, 4] } }),
  ]);
  await window.show("/cube");
  await exportTo(scratchFile("cancelled.webm", "old"), "exportFigure", { Format: "WebM movie" });
  await page
    .locator(".activity", { hasText: /Writing cancelled.webm \d+%/ })
    .getByRole("button", { name: "Cancel" })
    .click();
  await said("was cancelled");
  expect(readdirSync(scratch("")).filter((name) => name.includes("cancelled"))).toEqual(["cancelled.webm"]);
  expect(readFileSync(scratch("cancelled.webm"), "utf8")).toBe("old");
});

test("a movie from the window has a frame for each step", async () => {
  await showTemperature();
  await exportTo(scratch("year.mp4"), "exportFigure", { Format: "MP4 movie" });
  await said("Wrote year.mp4");
  const movie = new Input({ source: new BufferSource(readFileSync(scratch("year.mp4"))), formats: ALL_FORMATS });
  expect((await (await movie.getPrimaryVideoTrack()).computePacketStats()).packetCount).toBe(12);
});

test("the slice on show exports with its coordinates, and never over the input", async () => {
  copyFileSync(sample("climate.nc"), scratch("input.nc"));
  await showTemperature(scratch("input.nc"));
  await window.type("Index along time", "4");
  await window.settled();
  await exportTo(scratch("slice.nc"), "exportData", { Format: "NetCDF classic" });
  await said("Wrote slice.nc");
  expect(await valuesAt(scratch("slice.nc"), "/temperature")).toEqual(
    await valuesAt(sample("climate.nc"), "/temperature[4]"),
  );
  expect(await valuesAt(scratch("slice.nc"), "/lat")).toEqual(await valuesAt(sample("climate.nc"), "/lat"));
  await exportTo(scratch("input.nc"), "exportData");
  await said("is the input file");
  expect(readFileSync(scratch("input.nc")).equals(readFileSync(sample("climate.nc")))).toBe(true);
});

test("an export takes the chunks that are typed", async () => {
  await showTemperature();
  await window.answerDialogs(scratch("chunked.nc"));
  await window.menu("exportData");
  const [chunks, start] = [
    page.getByRole("dialog").getByLabel("Chunks"),
    page.getByRole("button", { name: "Export…" }),
  ];
  await chunks.fill("3, 0");
  await chunks.blur();
  await expect.poll(() => start.isDisabled()).toBe(true);
  await chunks.fill("3, 5");
  await chunks.blur();
  await start.click();
  await said("Wrote chunked.nc");
  const written = await openSource(scratch("chunked.nc"));
  expect(written.describe("/temperature").chunks).toEqual([3, 5]);
  written.close();
});

test("an export says what its warnings are", async () => {
  const temperature = { ...gridOf(upTo(3), upTo(2), (x) => x), attributes: { valid_max: 1 } };
  await showTemperature(await writeHdf5("limited.h5", { temperature }));
  await exportTo(scratch("limited.csv"), "exportData", { Format: "CSV" });
  await said("Wrote limited.csv, with 1 warning. /temperature: valid_max hides 2 of 6 values");
});

test("a saved view opens as it was, and asks for a data file that has moved", async () => {
  copyFileSync(sample("climate.nc"), scratch("here.nc"));
  await showTemperature(scratch("here.nc"));
  await window.type("Title", "Saved");
  await window.type("Index along time", "7");
  await window.settled();
  const before = await page.locator(".plot").textContent();
  await window.answerDialogs(scratch("a.isoview"), scratch("there.nc"));
  await window.menu("saveView");
  await expect.poll(() => existsSync(scratch("a.isoview"))).toBe(true);
  await window.closeFiles();
  renameSync(scratch("here.nc"), scratch("there.nc"));
  await window.drop([scratch("a.isoview")]);
  await expect.poll(() => page.locator(".plot").textContent()).toBe(before);
  expect(await window.app.evaluate(() => globalThis.asked)).toBe("Where is here.nc?");
});

test("two files are compared in one graph, and one click plots their difference", async () => {
  const field = (bump, units) => ({
    ...gridOf(upTo(8), upTo(6), (x, y) => x + (x === 3 && y === 2 ? bump : 0)),
    attributes: { units },
  });
  await window.drop([
    await writeHdf5("a.h5", { field: field(0, "m"), same: [1], old: [1] }),
    await writeHdf5("b.h5", { field: field(4, "km"), same: [1], novel: [1] }),
  ]);
  await page.getByRole("treeitem", { name: "b.h5" }).waitFor();
  await window.menu("compare");
  await page.getByRole("button", { name: "Compare", exact: true }).click();
  const labels = () =>
    page.locator(".node").evaluateAll((nodes) =>
      nodes.slice(1).map((node) =>
        node.firstChild.textContent
          .slice(1)
          .replace(/\n.* float64/, "")
          .replace("\n", ", "),
      ),
    );
  await expect.poll(labels).toEqual(["field, changed", "old, removed", "same", "novel, added"]);
  await window.node("/field").click();
  await expect
    .poll(() => page.locator(".details").innerText())
    .toMatch(/1 of 48 values differs, by at most 4 at \[2, 3\].*units.*m\s+km/s);
  await page.getByRole("button", { name: "Plot a − b" }).click();
  await expect.poll(() => page.getByTestId("statistics").textContent()).toMatch(/Lowest −4Highest 0/);
  expect(await page.locator(".histogram .ends").textContent()).toBe("−44");
  await page.getByRole("status", { name: "Warnings" }).getByRole("button", { name: "Convert units" }).click();
  await expect.poll(() => page.getByTestId("statistics").textContent()).toMatch(/Lowest −6,?997Highest 0/);
});
