import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { linspace, sample, scratch, upTo, writeHdf5 } from "../support/files.js";
import { axis, fieldOver } from "../support/layers.js";
import { decodePng } from "../support/render.js";
import { shareWindow } from "../support/shared-window.js";

let window;
let page;
shareWindow((opened) => {
  window = opened;
  ({ page } = opened);
});

const lat = axis(linspace(-80, 80, 17), "degrees_north");
const lon = axis(linspace(0, 350, 36), "degrees_east");
let model;
let analysis;
beforeAll(async () => {
  const daily = { time: axis(upTo(6), "days since 2000-01-01"), lat, lon };
  const hourly = { time: axis([48, 72, 96, 120], "hours since 2000-01-01"), lat, lon };
  model = await writeHdf5("model.h5", { ...daily, heat: fieldOver(daily, (day, y) => 100 * day + y, { units: "K" }) });
  analysis = await writeHdf5("analysis.h5", {
    ...hourly,
    pressure: fieldOver(hourly, (hour, y) => 1000 * hour + y, { units: "Pa" }),
    wave: fieldOver(hourly, (_, y, x) => Math.sin(x / 30) * Math.cos(y / 30)),
  });
});

const row = (name) => page.getByRole("tree", { name: "Open files" }).getByRole("treeitem", { name, exact: true });
const layerNames = () => page.locator(".layer-name .ellipsis:not(.muted)").allTextContents();
const legend = () => page.getByRole("img", { name: "Axes and legend" }).textContent();
const press = async (name) => {
  await page.getByRole("button", { name, exact: true }).click();
  await window.settled();
};

async function readout() {
  const { x, y, width, height } = await page.locator(".plot").boundingBox();
  await page.mouse.move(x + width / 2 - 9, y + height / 2 - 20);
  await page.mouse.move(x + width / 2 - 10, y + height / 2 - 20);
  return page.getByTestId("probe").textContent();
}

async function heatWithPressure() {
  await window.drop([model, analysis]);
  await row("heat").click();
  await window.settled();
  await row("pressure").dragTo(page.getByTestId("picture"));
  await expect.poll(layerNames).toEqual(["heat", "pressure"]);
  await window.type("Index along time", "3");
  await window.settled();
}

test("a dataset that is dragged from another file becomes a layer, which follows the slider by date", async () => {
  await heatWithPressure();
  const [, heat, pressure] = /heat (\d+) K.*pressure (\d+) Pa/.exec(await readout());
  expect(pressure - heat).toBe(72_000 - 300);
  expect(await legend()).toMatch(/pressure \[Pa\] every \d+ · analysis.h5/);

  await window.type("Index along time", "0");
  await expect.poll(() => page.locator(".notices").textContent()).toContain("it has nothing for 2000-01-01");
  expect(await readout()).not.toContain("pressure");
});

test("the list styles, moves, hides and removes layers, and undo brings them back", async () => {
  await heatWithPressure();
  await row("wave").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Add as a layer" }).click();
  await expect.poll(layerNames).toEqual(["heat", "pressure", "wave"]);
  await page.getByLabel("Draw as").selectOption({ label: "Colours" });
  await window.type("Bar label", "Waves");
  await expect.poll(legend).toMatch(/heat \[K\].*Waves/);

  await press("Draw earlier, beneath");
  expect(await layerNames()).toEqual(["heat", "wave", "pressure"]);
  await press("Hide wave");
  expect(await legend()).not.toContain("Waves");
  await press("Remove the layer heat");
  expect(await legend()).toContain("time = 2000-01-04");
  expect(await layerNames()).toEqual(["wave", "pressure"]);
  await press("Undo");
  expect(await layerNames()).toEqual(["heat", "wave", "pressure"]);
});

test("layers are exported as they are shown, saved with their files, and go when their file is closed", async () => {
  await heatWithPressure();
  await window.type("Add a layer", "/heat[0]");
  await expect.poll(layerNames).toHaveLength(3);
  await page.getByLabel("Draw as").selectOption({ label: "Colours" });
  await window.type("Show where", "x > 0");
  await window.settled();
  await expect.poll(() => page.locator(".plot text").count()).toBeGreaterThan(30);
  await window.answerDialogs(scratch("layers.png"), scratch("layers.isoview"));
  await window.menu("exportFigure");
  await page.getByRole("button", { name: "Export…" }).click();
  await expect.poll(() => page.locator(".status").textContent()).toContain("Wrote layers.png");
  const [screen, file] = [await page.locator(".plot").screenshot(), readFileSync(scratch("layers.png"))].map(decodePng);
  expect(file.data.filter((byte, i) => Math.abs(byte - screen.data[i]) > 48).length / file.data.length).toBeLessThan(
    0.012,
  );

  await window.menu("saveView");
  await expect.poll(() => page.locator(".status").textContent()).toContain("Saved layers.isoview");
  const before = await readout();
  await window.closeFiles();
  await window.drop([scratch("layers.isoview")]);
  await expect.poll(layerNames).toEqual(["heat", "pressure", "heat"]);
  await window.settled();
  expect(await readout()).toBe(before);

  await row("analysis.h5").locator(".close").click();
  await expect.poll(layerNames).toEqual(["heat", "heat"]);
});

test("a layer's slice exports as data, from its own file and for the date on show", async () => {
  await heatWithPressure();
  await window.answerDialogs(scratch("pressure.csv"));
  await window.menu("exportData");
  await page.getByLabel("Write", { exact: true }).selectOption({ label: "The slice /pressure[1,:,:] of analysis.h5" });
  await page.getByLabel("Format", { exact: true }).selectOption({ label: "CSV" });
  await page.getByRole("button", { name: "Export…" }).click();
  await expect.poll(() => page.locator(".status").textContent()).toContain("Wrote pressure.csv");
  expect(readFileSync(scratch("pressure.csv"), "utf8")).toContain(String(72_000 - 80));
});

test("a spectrogram that is added to lines makes a stack, with one zoom and one cursor", async () => {
  await window.drop([sample("solar-wind.cdf")]);
  await row("B").click();
  await window.settled();
  await row("ion_flux").hover();
  await row("ion_flux").locator(".add-layer").click();
  await page.getByRole("tab", { name: "Stack", selected: true }).waitFor();
  await window.settled();
  expect(await legend()).toMatch(/Synthetic magnetic field.*Synthetic ion flux.*18:00/);

  const { x, y, width, height } = await page.locator(".plot").boundingBox();
  await page.mouse.move(x + 0.3 * width, y + 0.7 * height);
  await page.mouse.wheel(0, -800);
  await expect.poll(legend).not.toContain("18:00");
  await page.mouse.move(x + 0.4 * width, y + 0.7 * height);
  await expect.poll(() => page.getByTestId("probe").textContent()).toMatch(/^2020-01-01 .* eV/);
  expect(await page.locator(".plot").textContent()).toMatch(/Bx {2}−?\d.*By {2}−?\d.*Bz {2}−?\d/);
});

test("a slider's menu gives a mean over a range, a shortcut a Hovmöller diagram, and undo the slice again", async () => {
  const choose = async (button, item) => {
    await page.getByRole("button", { name: button }).click();
    await page.getByRole("menuitem", { name: item, exact: true }).click();
  };
  await window.drop([model]);
  await row("heat").click();
  await window.settled();
  await choose("Compute along time", "Mean");
  await expect.poll(legend).toContain("mean over time 2000-01-01 to 2000-01-06");
  await window.type("Range of time", "1:3");
  await expect.poll(legend).toContain("mean over time 2000-01-02 to 2000-01-03");
  await window.answerDialogs(scratch("mean.csv"));
  await window.menu("exportData");
  await page.getByLabel("Format", { exact: true }).selectOption({ label: "CSV" });
  await page.getByRole("button", { name: "Export…" }).click();
  await expect.poll(() => page.locator(".status").textContent()).toContain("Wrote mean.csv");
  expect(readFileSync(scratch("mean.csv"), "utf8").split("\n")[1]).toBe(`-80,0,${150 - 80}`);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect.poll(legend).toContain("mean over time 2000-01-01 to 2000-01-06");
  await page.getByRole("button", { name: "Remove: mean over time" }).click();
  await expect.poll(legend).toContain("time = 2000-01-01");
  await choose("Compute a mean", "Hovmöller diagram of time and latitude");
  await expect.poll(legend).toContain("mean over lon 0° to 350°");
});
