import { expect, test } from "vitest";
import { gridOf, sample, upTo, writeHdf5 } from "../support/files.js";
import { decodePng } from "../support/render.js";
import { shareWindow } from "../support/shared-window.js";

let window;
shareWindow((opened) => {
  window = opened;
});

const choice = () => window.page.getByLabel("A pixel shows");
const stripes = gridOf(upTo(4000), upTo(20), (x) => x % 2, Uint8Array);

async function middleColor() {
  await window.settled();
  const { hex, width, height } = decodePng(await window.page.locator(".plot canvas").screenshot());
  return hex(width >> 1, height >> 1);
}

test("where a pixel covers several samples, the panel chooses what it shows", async () => {
  await window.drop([await writeHdf5("stripes.h5", { field: stripes })]);
  await window.show("/field");
  await window.tab("Heatmap");
  await window.page.getByLabel("Range", { exact: true }).selectOption("By hand");
  await window.type("From, to", "0,1");
  await window.type("Own colours", "#ff0000,#00ff00,#0000ff");
  await window.page.getByLabel("Fill", { exact: true }).selectOption("Bands");
  const colors = [];
  for (const title of ["Lowest", "Mean", "Highest", "Mean, with peaks"]) {
    await choice().selectOption({ label: title });
    colors.push(await middleColor());
  }
  expect(colors).toEqual(["#ff0000", "#00ff00", "#0000ff", "#00ff00"]);
  await window.type("x range", "0,100");
  await expect.poll(() => choice().count()).toBe(0);
  await window.menu("undo");
  await choice().selectOption({ label: "One sample" });
  expect(["#ff0000", "#0000ff"]).toContain(await middleColor());
  expect(await choice().count()).toBe(1);
});

test("categories have no mean to choose", async () => {
  const attributes = { flag_values: Uint8Array.of(0, 1), flag_meanings: "sea land" };
  await window.drop([await writeHdf5("classes.h5", { field: { ...stripes, attributes } })]);
  await window.show("/field");
  await choice().waitFor();
  expect(await choice().locator("option").allTextContents()).toEqual(["Commonest", "Lowest", "Highest", "One sample"]);
});

test.for([
  ["climate.nc", "/temperature"],
  ["sky.h5", "/emission"],
  ["climate.nc", "/lat"],
])("%s %s has no more samples than pixels, and so no such choice", async ([file, path]) => {
  await window.drop([sample(file)]);
  await window.show(path);
  await window.page.getByLabel("Raw values, as stored").waitFor();
  expect(await choice().count()).toBe(0);
});

/** The canvas as it is drawn right after some keys, before anything more can have been read. */
async function canvasAfter(keys) {
  const text = await window.page.locator(".plot").evaluate(
    (plot, pressed) =>
      new Promise((done) =>
        requestAnimationFrame(async () => {
          for (const key of pressed) {
            plot.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
            await Promise.resolve();
          }
          const observer = new ResizeObserver(() =>
            done(observer.disconnect() ?? plot.querySelector("canvas").toDataURL()),
          );
          observer.observe(plot);
        }),
      ),
    keys,
  );
  return decodePng(Buffer.from(text.split(",")[1], "base64"));
}

test("a zoom out beyond the detail that was read has the overview all around it", async () => {
  // A plane is the same at every level of detail.
  const field = gridOf(upTo(2600), upTo(2600), (x, y) => x + Math.SQRT2 * y, Float32Array);
  await window.drop([await writeHdf5("slope.h5", { field })]);
  await window.show("/field");
  for (const axis of ["x", "y"]) await window.type(`${axis} range`, "1030,1270");
  await window.settled();
  const early = await canvasAfter(["-", "-", "-"]);
  await window.settled();
  const finished = await canvasAfter(["ArrowLeft", "ArrowRight"]);
  expect(new Set(upTo(early.width).map((column) => early.hex(column, early.height >> 1))).size).toBeGreaterThan(3);
  expect([early.width, early.height]).toEqual([finished.width, finished.height]);
  expect(early.data.filter((byte, i) => Math.abs(byte - finished.data[i]) > 8).length / early.data.length).toBeLessThan(
    0.001,
  );
});
