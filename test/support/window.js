// Drives the real Electron window.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { _electron } from "playwright-core";
import { launchTools } from "../../build/steps/ensure.js";

export async function openWindow(files = [], { env = {}, switches = [], size = [1280, 800], profile } = {}) {
  const { electronExecutable, appArguments } = await launchTools();
  const folder = profile ?? mkdtempSync(join(tmpdir(), "isopleth-profile-"));
  const app = await _electron.launch({
    executablePath: await electronExecutable(),
    args: appArguments([`--user-data-dir=${folder}`, ...switches, ...files]),
    env: { ...process.env, ...env },
    colorScheme: null,
    chromiumSandbox: true,
  });
  const page = await app.firstWindow();
  page.setDefaultTimeout(20_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  // The display's own pointer would enter this window whenever another one over it closes, and move the probe.
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setIgnoreMouseEvents(true));
  if (size)
    await app.evaluate(
      ({ BrowserWindow }, [width, height]) => BrowserWindow.getAllWindows()[0].setContentSize(width, height),
      size,
    );
  await page.locator(".status").waitFor();

  const nextFrames = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const settled = async () => {
    await nextFrames();
    await page.locator('[data-testid="picture"][aria-busy="false"]').waitFor();
    await nextFrames();
  };
  const node = (path) => page.locator(`.node[data-path=${JSON.stringify(path)}]`);
  const menu = (id) => app.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);
  return {
    app,
    page,
    errors,
    settled,
    node,
    menu,
    /** Clicks a dataset in the graph and waits for its view. */
    async show(path) {
      await page.getByRole("tab", { name: "Graph" }).click();
      await node(path).dispatchEvent("click");
      await settled();
    },
    async closeFiles() {
      const count = () => page.evaluate(() => Number(document.querySelector(".tree")?.dataset.rows ?? 0));
      for (let rows = await count(); rows; rows = await count()) {
        await menu("closeFile");
        await nextFrames();
      }
    },
    async tab(name) {
      await page.getByRole("tab", { name, exact: true }).click();
      await settled();
    },
    async type(label, text) {
      await page.evaluate(() => {
        for (const section of document.querySelectorAll("details")) section.open = true;
      });
      const input = page.getByLabel(label, { exact: true });
      await input.fill(text);
      await input.press("Enter");
    },
    /** A drop from the desktop, with real paths, which a synthetic DOM event cannot carry. */
    async drop(paths) {
      const session = await page.context().newCDPSession(page);
      const data = { items: [], files: paths, dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"])
        await session.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
    },
    /** Has the native dialogs answer with these paths, in turn. */
    answerDialogs: (...paths) =>
      app.evaluate(({ dialog }, answers) => {
        dialog.showSaveDialog = async () => ({ filePath: answers.shift() });
        dialog.showOpenDialog = async () => ({ filePaths: answers.splice(0, 1) });
        dialog.showMessageBox = async (_, { message }) => {
          globalThis.asked = message;
          return { response: 0 };
        };
      }, paths),
    async close() {
      await app.close();
      if (!profile) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
