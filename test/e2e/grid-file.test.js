import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { array } from "../support/conventions.js";
import { scratch, valuesAt } from "../support/files.js";
import { counting, fileOf, squares } from "../support/grid-files.js";
import { openWindow } from "../support/window.js";

const written = (name, datasets) => fileOf(datasets, { path: scratch(name) });
const dataFile = (name) => written(name, [array("/v", { ncol: 4 }, counting)]);

async function windowOn(path) {
  const window = await openWindow([path], { profile: scratch("profile") });
  const { page } = window;
  const bar = page.getByRole("status", { name: "Grid file" });
  await window.show("/v");
  return {
    ...window,
    press: (name) => bar.getByRole("button", { name }).click(),
    says: (text) => bar.getByText(text).waitFor(),
    showsTab: (name) => page.getByRole("tab", { name, selected: true }).waitFor(),
    explains: (text) => expect.poll(() => page.getByTestId("explanation").innerText()).toMatch(text),
  };
}

test("a grid is offered, refused, dropped, kept with the view, and remembered after a restart", async () => {
  mkdirSync(scratch("run"));
  await written("run/mesh.nc", squares(4, 20));
  const [small, dropped] = [
    await written("run/small_mesh.nc", squares(3)),
    await written("dropped.nc", squares(4, 50)),
  ];
  let window = await windowOn(await dataFile("run/a.nc"));
  onTestFinished(() => window.close());
  await window.says("Use mesh.nc");
  await window.drop([small]);
  await window.says(/ncol = 4.*face = 3/);
  await window.drop([dropped]);
  await window.showsTab("Map");
  await window.page.getByRole("tab", { name: "Details" }).click();
  await window.explains(/lon 50° to 54°/);
  await written("dropped.nc", squares(4, 60));
  await window.explains(/lon 60° to 64°/);

  await window.answerDialogs(scratch("run/a.isoview"), scratch("alone.nc"));
  await window.menu("saveView");
  await expect.poll(() => existsSync(scratch("run/a.isoview"))).toBe(true);
  expect(JSON.parse(readFileSync(scratch("run/a.isoview"))).files).toEqual([{ path: "a.nc", grid: "../dropped.nc" }]);
  await window.menu("copyCommand");
  await expect
    .poll(() => window.app.evaluate(({ clipboard }) => clipboard.readText()))
    .toMatch(/--grid-file \S+dropped.nc/);
  await window.menu("exportData");
  await window.page.getByRole("button", { name: "Export…" }).click();
  await expect.poll(() => existsSync(scratch("alone.nc"))).toBe(true);
  expect((await valuesAt(scratch("alone.nc"), "/mesh_node_x"))[0]).toBe(60);
  expect(window.errors).toEqual([]);
  await window.close();

  window = await windowOn(await dataFile("run/b.nc"));
  await window.says("The grid is dropped.nc, as chosen before");
  await window.showsTab("Map");
  await window.closeFiles();
  renameSync(dropped, scratch("moved.nc"));
  await window.drop([scratch("run/a.nc")]);
  await window.show("/v");
  await window.says(/is no longer at .*dropped.nc/);
  await window.press("Use mesh.nc");
  await window.showsTab("Map");
  await window.closeFiles();
  await window.drop([scratch("run/b.nc")]);
  await window.show("/v");
  await window.press("Do not use it");
  await window.says("need a grid file");
  expect(JSON.parse(readFileSync(scratch("profile/settings.json")))).toMatchObject({ version: 1, grids: [] });
  expect(window.errors).toEqual([]);
});
