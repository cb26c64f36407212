import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import axe from "axe-core";
import { expect, onTestFinished, test } from "vitest";
import { launchTools } from "../../build/steps/ensure.js";
import { sample, scratch } from "../support/files.js";
import { openWindow } from "../support/window.js";

async function windowFor(files, options) {
  const window = await openWindow(files, options);
  onTestFinished(() => window.close().catch(() => undefined));
  return window;
}

test("a second launch hands over a relative path; theme, size, panels and recent files are remembered", async () => {
  const profile = scratch("profile");
  mkdirSync(profile);
  writeFileSync(scratch("profile/settings.json"), "{ damaged");
  copyFileSync(sample("radar.nc"), scratch("second one.nc"));
  const first = await windowFor([sample("climate.nc")], { profile, size: [1100, 650] });
  const { electronExecutable, appArguments } = await launchTools();
  const second = spawn(await electronExecutable(), appArguments([`--user-data-dir=${profile}`, "second one.nc"]), {
    cwd: scratch(""),
    stdio: "ignore",
  });
  expect(await once(second, "exit")).toEqual([0, null]);
  await first.node("/DBZH").waitFor();
  await first.app.evaluate(({ app }, path) => app.emit("open-file", { preventDefault() {} }, path), sample("sky.h5"));
  await first.node("/emission").waitFor();
  await first.menu("theme-dark");
  await first.page.getByRole("separator", { name: "Resize Files" }).press("ArrowRight");
  await expect.poll(() => readFileSync(scratch("profile/settings.json"), "utf8")).toContain('"left": 268');
  const sizeOf = ({ app }) => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize());
  const size = await sizeOf(first);
  await first.close();

  const again = await windowFor([], { profile, size: null });
  expect(await again.page.evaluate(() => matchMedia("(prefers-color-scheme: dark)").matches)).toBe(true);
  expect(await sizeOf(again)).toEqual(size);
  await again.page.getByRole("button", { name: "second one.nc" }).click();
  expect((await again.page.getByRole("complementary", { name: "Files" }).boundingBox()).width).toBe(268);
  expect(readFileSync(scratch("profile/isopleth.log"), "utf8")).toMatch(
    /started: .*settings could not be read.*second one.nc/s,
  );
});

test("the palette runs commands and finds datasets, by keys alone; menus grey out what cannot be done", async () => {
  const { page, menu, app, drop, node, settled } = await windowFor([]);
  const enabled = () => app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById("exportFigure").enabled);
  const run = async (text) => {
    await menu("palette");
    await page.getByRole("dialog").waitFor();
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await expect.poll(enabled).toBe(false);
  await drop([sample("climate.nc")]);
  await node("/temperature").waitFor();
  await expect.poll(enabled).toBe(true);
  await run("/temp");
  await settled();
  expect(await page.locator(".plot").textContent()).toContain("Synthetic air temperature");
  await run("about");
  await expect.poll(() => page.getByRole("dialog").innerText()).toMatch(/Electron \d+.*Graphics\s+ANGLE/s);
  await page.keyboard.press("Escape");
  await expect.poll(() => page.getByRole("dialog").count()).toBe(0);
});

test("ISOPLETH_GL chooses the renderer, and the log names it", async () => {
  const profile = scratch("software");
  await windowFor([], { profile, env: { ISOPLETH_GL: "software" } });
  await expect.poll(() => readFileSync(scratch("software/isopleth.log"), "utf8")).toMatch(/graphics: .*SwiftShader/);
});

test.for(["light", "dark"])("axe finds no serious fault in the %s theme", async (theme) => {
  const window = await windowFor([]);
  const { page } = window;
  await window.menu(`theme-${theme}`);
  await page.evaluate(axe.source);
  const check = async (screen) => {
    const { violations, passes } = await page.evaluate(() => {
      for (const section of document.querySelectorAll("details")) section.open = true;
      return globalThis.axe.run({ preload: false });
    });
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(passes.length).toBeGreaterThan(10);
    expect
      .soft(
        serious.flatMap(({ id, nodes }) =>
          nodes.slice(0, 3).map(({ html }) => `${screen}, ${id}: ${html.slice(0, 150)}`),
        ),
      )
      .toEqual([]);
  };
  await check("welcome");
  await window.drop([sample("climate.nc")]);
  await window.node("/temperature").waitFor();
  await check("graph");
  await window.show("/temperature");
  for (const tab of ["Contour", "Line", "Table", "Map"]) {
    await window.tab(tab);
    await check(tab);
  }
  for (const dialog of ["exportFigure", "exportData", "compare", "palette", "about"]) {
    await window.menu(dialog);
    await page.getByRole("dialog").waitFor();
    await check(dialog);
    await page.keyboard.press("Escape");
  }
  for (const sketch of ["Sky", "Polar"]) {
    await page.getByRole("button", { name: sketch, exact: true }).click();
    await window.settled();
    await check(sketch);
  }
});
