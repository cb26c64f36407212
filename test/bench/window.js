// The real window, with a stage of 1024x768.
import { setTimeout } from "node:timers/promises";
import { openWindow } from "../support/window.js";
import { median } from "./measure.js";
import { frameTimes } from "./peers/pages.js";

export const STAGE = { width: 1024, height: 768 };
export const PAN = ["ArrowLeft", "ArrowRight"];
const SAMPLING_MILLISECONDS = 100;
const PATIENCE_MILLISECONDS = 300_000;

/** Runs `work` in a window that has these files open and waits for no screen refresh. */
export async function inWindow(files, work) {
  const window = await openWindow(files, {
    switches: ["--disable-frame-rate-limit", "--disable-gpu-vsync"],
  });
  try {
    window.page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    if (files.length) await fitStage(window);
    return await work(window);
  } finally {
    await window.close();
  }
}

export async function fitStage({ app, page }, selector = ".graph") {
  const { width, height } = await page.locator(selector).boundingBox();
  await app.evaluate(
    ({ BrowserWindow }, grow) => {
      const [window] = BrowserWindow.getAllWindows();
      window.setContentSize(...window.getContentSize().map((side, i) => Math.round(side + grow[i])));
    },
    [STAGE.width - width, STAGE.height - height],
  );
  await page.waitForFunction(
    ([own, wanted]) => document.querySelector(own).clientWidth === wanted,
    [selector, STAGE.width],
  );
}

/** Milliseconds from a click on /field to its first picture and to its last, each drawn and read back. */
export async function clickTimes({ node }) {
  return node("/field").evaluate(async (element) => {
    const start = performance.now();
    const drawn = async (selector) => {
      while (!document.querySelector(selector))
        await new Promise((resume) => {
          const observer = new MutationObserver(() => resume(observer.disconnect()));
          observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
        });
      await new Promise(requestAnimationFrame);
      const gl = document.querySelector("canvas")?.getContext("webgl2");
      gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      return performance.now() - start;
    };
    element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
    const [first, last] = await Promise.all([".plot", '[aria-busy="false"] .plot'].map(drawn));
    return { first, last };
  });
}

export async function setLevels({ page, settled }, count = 20) {
  await page.getByLabel("Count", { exact: true }).fill(String(count));
  await settled();
}

export async function showContours(window) {
  await window.show("/field");
  await setLevels(window);
  // The statistics would take one of the cores.
  await window.page
    .getByTestId("statistics")
    .getByText(/values/)
    .waitFor();
}

export async function playAtFullSpeed({ page }) {
  await page.getByRole("button", { name: /^Play along/ }).click();
  await page.getByLabel("Speed").selectOption("Max");
}

/** Makes `window.change` press these keys in turn, or with none move the count of levels. */
export const changeBy = (page, keys) =>
  page.evaluate((pressed) => {
    window.change = (i) => {
      if (pressed)
        return void document
          .querySelector(".plot")
          .dispatchEvent(new KeyboardEvent("keydown", { key: pressed[i % pressed.length], bubbles: true }));
      const slider = document.querySelector("input[aria-label=Count]");
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(slider, 21 - (i % 2));
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    };
  }, keys);

export const frameTime = async (page, frames) => median(await page.evaluate(frameTimes, frames));

/** The first round reads what the keys uncover, and is not counted. */
export async function ourFrames({ page, settled }, keys, frames) {
  await changeBy(page, keys);
  for (let i = 0; i < 2; i++) {
    await page.evaluate((step) => window.change(step), i);
    await settled();
  }
  // The engine compiles what it has seen run.
  await frameTime(page, frames);
  return page.evaluate(frameTimes, frames);
}

/** Runs in the page: the mean milliseconds for each of the next frames. */
export const playingTime = (frames) =>
  new Promise((done) => {
    const start = performance.now();
    let shown = 0;
    const observer = new MutationObserver(() => {
      if (++shown < frames) return;
      observer.disconnect();
      done((performance.now() - start) / frames);
    });
    observer.observe(document.querySelector(".slider output"), { attributeFilter: ["title"] });
  });

/** An empty page in the same Electron. */
export async function blankPage({ app }) {
  const opened = app.waitForEvent("window");
  await app.evaluate(
    ({ BrowserWindow }, size) => void new BrowserWindow({ ...size, useContentSize: true }).loadURL("about:blank"),
    STAGE,
  );
  const page = await opened;
  await page.addStyleTag({ content: "body { margin: 0; overflow: hidden }" });
  return page;
}

/** Resident megabytes of all the app's processes. */
export const memoryOf = ({ app }) =>
  app.evaluate(({ app }) => app.getAppMetrics().reduce((total, { memory }) => total + memory.workingSetSize / 1024, 0));

/** The most megabytes above idle, from the click to the end of `work`. Idle is the window on the file's graph. */
export const peakOf = (file, work) =>
  inWindow([file], async (window) => {
    await setTimeout(1000);
    const idle = await memoryOf(window);
    let [peak, working] = [idle, true];
    const watch = async () => {
      for (; working; await setTimeout(SAMPLING_MILLISECONDS)) peak = Math.max(peak, await memoryOf(window));
    };
    const watching = watch();
    try {
      await window.show("/field");
      await work(window);
    } finally {
      working = false;
      await watching;
    }
    return peak - idle;
  });
