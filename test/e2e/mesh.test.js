import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { meshFile, quadsOver } from "../support/mesh-files.js";
import { shareWindow } from "../support/shared-window.js";

let window;
shareWindow((opened) => {
  window = opened;
});

test("a mesh opens as a map whose cells can be read, clicked, smoothed, outlined and saved", async () => {
  const { page } = window;
  // The middle cell is so large that the middle of the plot lies in it.
  await window.drop([await meshFile("bay.nc", quadsOver([170, 171, -171, -170], [40, 41, 54, 55]))]);
  await window.show("/onface");
  await page.getByRole("tab", { name: "Map", selected: true }).waitFor();
  await window.type("Index along time", "2");
  await window.settled();
  const plot = page.locator(".plot");
  await plot.hover();
  await expect.poll(() => page.getByTestId("probe").textContent()).toMatch(/180.*cell 4.*204/);
  await plot.click();
  await expect.poll(() => plot.textContent()).toContain("time · cell 4");

  const look = page.getByLabel("Mesh as");
  expect(await look.locator("option:checked").textContent()).toBe("True cells");
  await look.selectOption({ label: "Smooth contours" });
  await page.getByLabel("Wireframe").check();
  await window.answerDialogs(scratch("bay.isoview"));
  await window.menu("saveView");
  await expect.poll(() => page.locator(".status").textContent()).toContain("Saved bay.isoview");
  expect(readFileSync(scratch("bay.isoview"), "utf8")).toMatch(/"interpolation": ?"linear"/);

  await window.closeFiles();
  await window.drop([scratch("bay.isoview")]);
  await expect.poll(() => look.locator("option:checked").textContent()).toBe("Smooth contours");
  expect(await page.getByLabel("Wireframe").isChecked()).toBe(true);
});

test("the next time step sends the GPU values, and no geometry", async () => {
  const { page } = window;
  const lines = (count) => Array.from({ length: count + 1 }, (_, i) => i);
  await window.drop([await meshFile("steps.nc", quadsOver(lines(12), lines(9)))]);
  await window.show("/onface");
  await page.locator(".plot canvas").evaluate((canvas) => {
    const gl = canvas.getContext("webgl2");
    const { texImage2D } = gl;
    globalThis.channels = [];
    gl.texImage2D = (...args) => {
      // Only the mesh's lists are so wide.
      if (args[3] === 4096) globalThis.channels.push(args[6] === gl.RGBA ? 4 : 1);
      texImage2D(...args);
    };
  });
  const uploads = () => page.evaluate(() => globalThis.channels);
  await window.type("Zoom", "3");
  await expect.poll(uploads).toContain(4);
  await window.settled();
  await page.evaluate(() => globalThis.channels.splice(0));
  await window.type("Index along time", "1");
  await expect.poll(uploads).toContain(1);
  expect(await uploads()).toEqual([1]);
});
