// Things that happen while a picture is on show.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gridOf, sample, scratch, upTo, writeHdf5 } from "../support/files.js";
import { decodePng } from "../support/render.js";
import { shareWindow } from "../support/shared-window.js";

let window;
let page;
shareWindow((opened) => {
  window = opened;
  ({ page } = opened);
});

const statistics = () => page.getByTestId("statistics").textContent();
const ramp = (slope) => ({ field: gridOf(upTo(20), upTo(10), (x) => slope * x) });

test("datasets in the graph get previews", async () => {
  await window.drop([sample("climate.nc")]);
  for (const path of ["/temperature", "/lat"])
    await expect.poll(() => window.node(path).getAttribute("data-previewed")).toBe("true");
});

test("playing steps through the dates on one scale, and undoes as one step", async () => {
  await window.drop([sample("climate.nc")]);
  await window.show("/temperature");
  await page.getByRole("button", { name: "Play along time" }).click();
  const seen = new Map();
  await expect
    .poll(async () => {
      const text = await page.locator(".plot").textContent();
      const [date] = /2001-\d\d-\d\d/.exec(text);
      if (!date.startsWith("2001-01")) seen.set(date, text.replace(date, ""));
      return seen.size;
    })
    .toBeGreaterThan(5);
  await page.getByRole("button", { name: "Pause" }).click();
  expect(new Set(seen.values()).size).toBe(1);
  await window.menu("undo");
  await expect.poll(() => page.locator(".plot").textContent()).toContain("2001-01-15");
  expect(await page.getByRole("button", { name: "Undo" }).isDisabled()).toBe(true);
});

/** Runs in the page: notes, just before each painting, the frame that the title names and the colour that was drawn last. */
function watchPaintings() {
  const { prototype } = WebGL2RenderingContext;
  const { drawArrays } = prototype;
  const pixel = new Uint8Array(4);
  prototype.drawArrays = function (...args) {
    drawArrays.apply(this, args);
    if (this.getParameter(this.FRAMEBUFFER_BINDING)) return;
    this.readPixels(this.canvas.width >> 1, this.canvas.height >> 1, 1, 1, this.RGBA, this.UNSIGNED_BYTE, pixel);
  };
  const paintings = [];
  // An observer that begins within another's callback, on a deeper element, is the last thing before the painting.
  const onceSized = (selector, then) => {
    const observer = new ResizeObserver(() => then(observer.disconnect()));
    observer.observe(document.querySelector(selector));
  };
  const note = () => {
    const frame = Number(
      / = (\d+)/.exec([...document.querySelectorAll(".plot text")].map((text) => text.textContent).join())[1],
    );
    if (pixel[3] && String(paintings.at(-1)) !== String([frame, pixel])) paintings.push([frame, String(pixel)]);
  };
  let request;
  const watch = () => {
    request = requestAnimationFrame(watch);
    onceSized(".plot", () => onceSized(".plot svg", note));
  };
  watch();
  const stop = () => {
    cancelAnimationFrame(request);
    prototype.drawArrays = drawArrays;
  };
  globalThis.watched = { paintings, stop };
}

test("at full speed each frame is painted in turn, and never under another's title", async () => {
  const data = Float32Array.from({ length: 6 * 64 }, (_, i) => Math.floor(i / 64));
  await window.drop([await writeHdf5("numbered.h5", { field: { data, shape: [6, 8, 8] } })]);
  await window.show("/field");
  await window.tab("Heatmap");
  await page.getByRole("button", { name: /^Play along/ }).click();
  await page.getByLabel("Speed").selectOption("Max");
  await page.getByLabel("From, to").waitFor();
  await page.evaluate(watchPaintings);
  await page.waitForFunction(() => globalThis.watched.paintings.length > 20);
  await page.getByRole("button", { name: "Pause" }).click();
  await window.settled();
  // A change that comes while a frame is being made is too late to ask for that frame's callbacks.
  await page.locator("#slider-0").evaluate(
    (slider) =>
      new Promise((done) =>
        requestAnimationFrame(() => {
          Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(
            slider,
            (slider.valueAsNumber + 1) % 6,
          );
          done(slider.dispatchEvent(new Event("input", { bubbles: true })));
        }),
      ),
  );
  await window.settled();
  const paintings = await page.evaluate(() => globalThis.watched.stop() ?? globalThis.watched.paintings);
  expect(paintings.map(([frame]) => frame)).toEqual(paintings.map((_, i) => (paintings[0][0] + i) % 6));
  expect([new Set(paintings.map(String)).size, new Set(paintings.map(([, color]) => color)).size]).toEqual([6, 6]);
  await expect.poll(statistics).toContain("64 values");
});

test("a file that is replaced reloads and keeps its view; while it is unreadable, that is said", async () => {
  const path = await writeHdf5("changing.h5", ramp(1));
  await window.drop([path]);
  await window.show("/field");
  await window.type("Title", "Kept");
  await expect.poll(statistics).toMatch(/Highest 19Mean 9.5.*200 values/);
  writeFileSync(path, "half-written");
  await expect.poll(() => page.locator(".banner").textContent()).toContain("changed on disk and cannot be read");
  renameSync(await writeHdf5("next.h5", { ...ramp(10), added: [1] }), path);
  await expect.poll(statistics).toContain("Highest 190");
  expect(await page.locator(".plot").textContent()).toContain("Kept");
  expect([await page.locator(".banner").count(), await page.getByRole("treeitem", { name: "added" }).count()]).toEqual([
    0, 1,
  ]);
});

const SWMR_WRITER = `
  import h5wasm from "h5wasm/node";
  await h5wasm.ready;
  const first = new h5wasm.File(process.argv[1], "w", { libver: "v110" });
  first.create_dataset({ name: "field", data: new Float64Array([0, 1, 2, 3]), shape: [2, 2], maxshape: [null, 2], chunks: [1, 2] });
  first.close();
  const file = new h5wasm.File(process.argv[1], "Sa", { libver: "v110" });
  console.log("open");
  process.stdin.on("data", () => {
    const field = file.get("field");
    field.resize([3, 2]);
    field.write_slice([[2, 3]], new Float64Array([4, 77]));
    file.flush();
  });`;

test("rows that a live SWMR writer adds appear", async () => {
  const writer = spawn(process.execPath, ["--input-type=module", "-e", SWMR_WRITER, scratch("swmr.h5")], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  try {
    await once(writer.stdout, "data");
    await window.drop([scratch("swmr.h5")]);
    await expect.poll(() => page.locator(".details").textContent()).toContain("open in a SWMR writer");
    await window.show("/field");
    await expect.poll(statistics).toContain("4 values");
    writer.stdin.write("more\n");
    await expect.poll(statistics).toMatch(/Highest 77.*6 values/);
  } finally {
    writer.kill();
  }
});

test("a lost WebGL context is replaced", async () => {
  await window.drop([await writeHdf5("ramp.h5", ramp(1))]);
  await window.show("/field");
  const middle = async () => decodePng(await page.locator(".plot").screenshot()).hex(300, 300);
  const before = await middle();
  expect(before).not.toBe("#f1f2f4");
  await page.evaluate(() => {
    const canvas = document.querySelector(".plot canvas");
    canvas.dataset.lost = "true";
    canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
  });
  await page.locator(".plot canvas:not([data-lost])").waitFor();
  await expect.poll(middle).toBe(before);
});
