import { afterEach, describe, expect, test } from "vitest";
import { fixture, sample } from "../support/files.js";
import { decodePng } from "../support/render.js";
import { openWindow } from "../support/window.js";

let window;
afterEach(async () => {
  expect(window.errors).toEqual([]);
  await window.close();
});

describe.each(["hdf5/types.h5", "netcdf/classic.nc", "cdf/v3.9-column-big.cdf"])("%s", (name) => {
  test.each(["an argument", "a drop"])("opens by %s, and goes from graph to contours to another slice", async (way) => {
    window = await openWindow(way === "a drop" ? [] : [fixture(name)]);
    const { page } = window;
    if (way === "a drop") await window.drop([fixture(name)]);
    await window.node("/cube").waitFor();
    await page.getByRole("button", { name: "Fit the graph" }).click();
    expect(await window.node("/cube").textContent()).toContain("6 × 3 × 4 · float32");
    await window.node("/cube").click();
    await window.settled();
    // The CDF has longitudes and latitudes.
    expect(await page.getByRole("tab", { selected: true }).first().innerText()).toBe(
      name.endsWith(".cdf") ? "Map" : "Contour",
    );
    await window.tab("Contour");

    // With one level between the first two slices, each is of one colour.
    await page.getByLabel("Levels", { exact: true }).selectOption({ label: "A list" });
    await window.type("Values", "50");
    await window.type("Own colours", "#ff0000, #0000ff");
    const { x, y, width, height } = await page.locator(".plot").boundingBox();
    const spot = { x: x + width * 0.4, y: y + height * 0.3 };
    const color = async () => decodePng(await page.screenshot({ clip: { ...spot, width: 1, height: 1 } })).hex(0, 0);
    await expect.poll(color).toBe("#ff0000");
    await page.locator(".sliders").getByRole("slider").press("ArrowRight");
    await expect.poll(color).toBe("#0000ff");

    await page.mouse.move(spot.x, spot.y);
    await expect.poll(() => page.getByTestId("probe").innerText()).toMatch(/1(\d)(\d)\b.*\[1, \1, \2\]/s);
  });
});

test("the welcome page opens a synthetic sample of each format", async () => {
  window = await openWindow();
  const { page } = window;
  expect(await page.locator(".welcome").innerText()).toContain("synthetic");
  for (const [name, format] of [
    ["climate.nc", "NetCDF"],
    ["detector.h5", "HDF5"],
    ["solar-wind.cdf", "CDF"],
  ]) {
    await page.getByRole("button", { name }).click();
    await expect
      .poll(() => page.locator(".details").innerText())
      .toMatch(new RegExp(`Format\\s+${format}.*Synthetic`, "s"));
    await window.menu("closeFile");
  }
});

test("the menu opens what the dialog returns", async () => {
  window = await openWindow();
  await window.app.evaluate(
    ({ dialog }, filePaths) => Object.assign(dialog, { showOpenDialog: async () => ({ filePaths }) }) && true,
    [sample("solar-wind.cdf")],
  );
  await window.menu("open");
  await window.show("/B");
  expect(await window.page.locator(".plot").textContent()).toMatch(/Bx.*By.*Bz/);
});
