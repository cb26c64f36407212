import { once } from "node:events";
import { createServer } from "node:http";
import { expect, test } from "vitest";
import { fixture, sample, scratchFile, upTo, writeHdf5 } from "../support/files.js";
import { shareWindow } from "../support/shared-window.js";

let window;
let page;
shareWindow(
  (opened) => {
    window = opened;
    ({ page } = opened);
  },
  { env: { ISOPLETH_HANG_SECONDS: "8" } },
);

const row = (name) => page.getByRole("tree", { name: "Open files" }).getByRole("treeitem", { name, exact: true });
const plotText = () => page.locator(".plot").textContent();
const readerPid = () =>
  window.app.evaluate(({ app }) => app.getAppMetrics().find(({ name }) => name === "Isopleth reader")?.pid);

test("graph and tree share their selection; groups collapse, and can be shown alone", async () => {
  await window.drop([sample("detector.h5")]);
  await window.node("/entry/scan").click();
  await expect.poll(() => row("scan").getAttribute("aria-selected")).toBe("true");
  await window.node("/entry/diffraction").locator(".toggle").click();
  await expect.poll(() => window.node("/entry/diffraction/qx").count()).toBe(0);
  await page.getByRole("button", { name: "Show only this group" }).click();
  await expect.poll(() => page.locator(".node").count()).toBe(4);

  await page.getByLabel("Search names").fill("inten");
  await row("intensity").click();
  await window.settled();
  await page.getByLabel("Search names").fill("");
  await page.getByRole("tab", { name: "Graph" }).click();
  expect(await window.node("/entry/diffraction/intensity").getAttribute("aria-selected")).toBe("true");
  await expect.poll(() => page.locator(".graph-legend").textContent()).toMatch(/Leads to.*Has coordinate/);
  await expect
    .poll(() => page.locator(".details").innerText())
    .toMatch(/201 × 201.*float32.*Chunks.*shuffle, gzip.*counts/s);
});

test("a large group loads a page at a time, and the tree reaches its end by keys", async () => {
  await window.drop([await writeHdf5("many.h5", Object.fromEntries(upTo(400).map((i) => [`d${1000 + i}`, [i]])))]);
  await expect.poll(() => page.locator(".node").count()).toBe(122);
  await page.locator(".node", { hasText: "280 more" }).dispatchEvent("click");
  await expect.poll(() => page.locator(".node").count()).toBe(242);
  await page.locator(".tree").press("End");
  await expect.poll(() => page.locator(".single-value output").innerText()).toBe("399");
});

test("zoom, pan, a swap of dimensions and the raw switch are undone step by step", async () => {
  await window.drop([sample("climate.nc")]);
  await window.show("/temperature");
  await window.tab("Contour");
  const states = [await plotText()];
  const step = async (action) => {
    await action();
    await expect.poll(plotText).not.toBe(states.at(-1));
    await window.settled();
    states.push(await plotText());
  };
  await page.mouse.move(600, 380);
  await step(() => page.mouse.wheel(0, -800));
  await step(() =>
    page
      .locator(".plot")
      .press("ArrowRight")
      .then(() => page.getByLabel("Along x").selectOption({ label: "time (12)" })),
  );
  expect(states.at(-1)).toMatch(/lon = 0°.*2001/);
  await step(() => page.getByLabel("Raw values, as stored").check());
  expect(states.at(-1)).toContain("time (index)");
  await window.menu("undo");
  await expect.poll(plotText).toBe(states[2]);
  for (let i = 0; i < 3; i++) await window.menu("undo");
  await expect.poll(plotText).toBe(states[0]);
});

test("a table scrolls to the last of two billion rows, and copies exact values", async () => {
  const path = await writeHdf5("long.h5", {
    long: { data: BigInt64Array.of(2n ** 62n + 1n, 5n), maxshape: [null], chunks: [1000], resize: [2e9] },
  });
  await window.drop([path]);
  await window.node("/long").click();
  await page.getByRole("tab", { name: "Table" }).click();
  const grid = page.getByRole("grid");
  await grid.press("Shift+ArrowDown");
  await grid.press("Control+c");
  await expect.poll(() => window.app.evaluate(({ clipboard }) => clipboard.readText())).toBe("4611686018427387905\n5");
  await grid.press("Control+End");
  await expect.poll(() => grid.getByRole("rowheader").last().innerText()).toBe("1999999999");
});

test("a bad file, or a bad dataset, gets its message and the rest lives on", async () => {
  await window.drop([scratchFile("weather.nc", "GRIB\0\0\0\x02"), fixture("hdf5/filters.h5")]);
  await expect
    .poll(() => page.locator(".stage").getByRole("alert").innerText())
    .toMatch(/weather.nc cannot be opened.*GRIB/s);
  await row("unknown").click();
  await expect.poll(() => page.locator(".stage").getByRole("alert").innerText()).toMatch(/needs filter 399/);
  await row("zstd").click();
  await expect.poll(plotText).toContain("zstd");
});

test.each([
  ["SIGKILL", /crashed and was restarted/],
  ["SIGSTOP", /stopped answering and was restarted/],
])("a reader hit by %s comes back", async (signal, message) => {
  await window.drop([sample("solar-wind.cdf")]);
  await window.node("/B").waitFor();
  process.kill(await readerPid(), signal);
  await expect.poll(() => page.locator(".status").innerText()).toMatch(message);
  await page.getByRole("button", { name: "Dismiss" }).click();
  await window.show("/ion_flux");
  expect(await plotText()).toContain("Synthetic ion flux");
});

test("markup in a name stays text", async () => {
  const name = "<img src=x onerror=alert(1)>";
  await window.drop([fixture("hdf5/names.h5")]);
  await window.show(`/${name}`);
  expect(await plotText()).toContain(name);
  expect(await page.locator("img[src=x]").count()).toBe(0);
});

test("the page has no Node, no network and no way out, and cannot name a file", async () => {
  const preferences = await window.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(["undefined", "undefined"]);

  let connections = 0;
  const server = createServer((_, response) => response.end()).on("connection", () => connections++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}/`;
  expect(
    await page.evaluate(
      (target) =>
        fetch(target).then(
          () => "reached",
          () => "blocked",
        ),
      url,
    ),
  ).toBe("blocked");
  expect(await page.evaluate((target) => globalThis.open(target), url)).toBeNull();
  await page.evaluate((path) => {
    globalThis.isopleth.ask({ type: "openDropped", paths: [path] });
    globalThis.isopleth.ask({ type: "openSample", name: `../${path}` });
  }, sample("climate.nc"));
  await window.drop([sample("solar-wind.cdf")]);
  await window.node("/B").waitFor();
  expect(await page.locator(".row.file").count()).toBe(1);
  await window.closeFiles();
  const prevented = await window.app.evaluate(
    ({ BrowserWindow }, target) =>
      new Promise((resolve) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        webContents.once("will-navigate", (event) => resolve(event.defaultPrevented));
        webContents.executeJavaScript(`location.href = ${JSON.stringify(target)}`);
      }),
    url,
  );
  server.close();
  expect([prevented, connections]).toEqual([true, 0]);
  expect(window.errors.splice(0).join()).toMatch(/Content Security Policy/);
});
