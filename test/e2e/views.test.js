// Each kind of view in the real window: it draws, answers the pointer, and follows a drag.
import { expect, test } from "vitest";
import { sample } from "../support/files.js";
import { decodePng } from "../support/render.js";
import { shareWindow } from "../support/shared-window.js";

let window;
shareWindow((opened) => {
  window = opened;
});

const plot = () => window.page.locator(".plot");
const probeText = () => window.page.getByTestId("probe").innerText();
const middle = async () => {
  const { x, y, width, height } = await plot().boundingBox();
  return [x + 0.47 * width, y + 0.48 * height];
};

async function colorfulShare() {
  const { data } = decodePng(await plot().screenshot());
  let count = 0;
  for (let i = 0; i < data.length; i += 4)
    if (Math.abs(data[i] - data[i + 1]) + Math.abs(data[i + 1] - data[i + 2]) > 40) count++;
  return count / (data.length / 4);
}

async function show(name, path) {
  await window.drop([sample(name)]);
  await window.node(path).waitFor();
  await window.show(path);
}

test.each([
  ["Map", "climate.nc", "/temperature", /° [NS].*degC/s],
  ["Globe", "climate.nc", "/temperature", /° [NS].*degC/s],
  ["Surface", "climate.nc", "/temperature", /° [NS].*degC/s],
  ["Sky", "sky.h5", "/emission", /l \d.*RA \d.* K/s],
  ["Polar", "radar.nc", "/DBZH", /θ .*r .* m/s],
])("the %s view", async (tab, name, path, probed) => {
  const { mouse } = window.page;
  await show(name, path);
  await window.tab(tab);
  await expect.poll(colorfulShare).toBeGreaterThan(0.04);
  const [x, y] = await middle();
  await mouse.move(x, y);
  await expect.poll(probeText).toMatch(probed);
  // The sky's horizon moves with the clock, so only the sample's index is compared.
  const indexText = async () => (await probeText()).split("\n").at(-1);
  const before = await indexText();
  await mouse.down();
  await mouse.move(x + 70, y + 20, { steps: 2 });
  await mouse.up();
  await mouse.move(x, y);
  await expect.poll(indexText).not.toBe(before);
  await window.menu("undo");
  await expect.poll(indexText).toBe(before);
});

test("switching views keeps the levels and the slice, and frees the 3-D context", async () => {
  const { page } = window;
  await show("climate.nc", "/u");
  await page.getByLabel("Levels", { exact: true }).selectOption({ label: "A list" });
  await window.type("Values", "-1.25, 7.75");
  await window.type("Index along time", "6");
  await page.getByLabel("Draw", { exact: true }).selectOption({ label: "Arrows" });
  await expect.poll(() => plot().textContent()).toMatch(/\d+ m s-1/);
  for (const tab of ["Contour", "Globe", "Surface"]) {
    await window.tab(tab);
    await expect.poll(() => plot().textContent()).toMatch(/2001-07.*−1\.25.*7\.75/s);
  }
  const canvas = await page.getByTestId("solid").locator("canvas").elementHandle();
  await window.tab("Map");
  await expect.poll(() => canvas.evaluate((element) => element.getContext("webgl2").isContextLost())).toBe(true);
});

test("a click plots the series through a sample", async () => {
  await show("climate.nc", "/temperature");
  await window.page.mouse.click(...(await middle()));
  await window.page.getByRole("button", { name: "Close the series" }).waitFor();
  await expect.poll(() => plot().textContent()).toMatch(/Jul.*2001/s);
});

test("formulas, polar curves and the sky open without a file", async () => {
  const { page } = window;
  await page.getByRole("button", { name: /^Formula/ }).click();
  await window.type("Formula 1", "b x + (y");
  expect(await page.getByRole("alert").innerText()).toMatch(/column \d/);
  await window.type("Formula 1", "b + 0 x");
  await window.type("Value of b", "2.5");
  await expect.poll(() => plot().textContent()).toContain("Every value is 2.5");

  await page.getByRole("button", { name: "Polar", exact: true }).click();
  await window.type("Formula 1", "1 + cos(theta)");
  await expect.poll(() => plot().textContent()).toContain("length 8, area 4.712");

  await page.getByRole("button", { name: "Sky", exact: true }).click();
  await window.type("Time (UTC)", "2030-06-21");
  await window.type("Lat, lon", "80, 0");
  await expect.poll(() => page.getByRole("status", { name: "Rise and set of Sun" }).innerText()).toContain("Polar day");
  await window.type("Find", "vega");
  await expect.poll(() => plot().textContent()).toMatch(/LYRA|Vega/);
});

test("a slider's box takes a date, which the next dataset keeps unless it has a view of its own", async () => {
  const box = window.page.getByLabel("Index along time");
  const shows = (pattern) => expect.poll(() => plot().textContent()).toMatch(pattern);
  await show("climate.nc", "/u");
  await window.type("Index along time", "2001-07");
  await shows(/2001-07/);
  expect(await box.inputValue()).toBe("6");
  await window.show("/temperature");
  await shows(/^(?=.*degC)(?=.*2001-07)/s);
  await window.type("Index along time", "2");
  await shows(/2001-03/);
  await window.show("/u");
  await shows(/^(?=.*m s-1)(?=.*2001-07)/s);
});
