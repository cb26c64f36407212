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
