// The main process behind `isopleth render`. It passes jobs from the command line to hidden pages.

import { app, Menu } from "electron";
import type { RenderOrder } from "../src/launch/messages.ts";
import { MAX_PAGES } from "../src/launch/render-pages.ts";
import { HEARTBEAT_MILLISECONDS } from "../src/launch/watchdog.ts";
import { messageOf } from "../src/model/errors.ts";
import { report, reportCrash, settleWrite } from "./render-channel.ts";
import { RenderPage } from "./render-page.ts";

/** A page takes about as long to start as to draw this many pictures. */
const JOBS_FOR_A_PAGE = 4;

/** The least busy one. A page draws on one thread, so a long batch gets more of them. `id` counts the jobs so far. */
function pageFor(id: number, pages: RenderPage[]): RenderPage {
  const isWorthMore = id >= JOBS_FOR_A_PAGE * pages.length && pages.every(({ jobs }) => jobs);
  if (isWorthMore && pages.length < MAX_PAGES) pages.push(new RenderPage());
  return pages.reduce((best, page) => (page.isReady && page.jobs < best.jobs ? page : best));
}

/** It runs until the command line ends it, or is gone. */
export function runRenderJobs(): void {
  Menu.setApplicationMenu(null);
  // Each helper that is spared is a process less to start.
  app.commandLine.appendSwitch("enable-features", "NetworkServiceInProcess2");
  app.commandLine.appendSwitch("disable-gpu-shader-disk-cache");
  const started = app.whenReady().then(() => {
    app.dock?.hide();
    return [new RenderPage()];
  });
  process.on("message", (order: RenderOrder) => {
    if (order.type === "written") settleWrite(order.id, order.error);
    else void started.then((pages) => pageFor(order.id, pages).draw(order.id, order.job));
  });
  setInterval(() => report({ type: "alive" }), HEARTBEAT_MILLISECONDS);
  app.on("child-process-gone", (_, { type, reason }) => {
    if (type === "GPU") reportCrash(`the graphics process ended (${reason})`);
  });
  // Electron's own answer to these is a dialog that nobody would see, or silence.
  for (const event of ["uncaughtException", "unhandledRejection"])
    process.on(event, (error) => reportCrash(messageOf(error)));
  process.on("disconnect", () => app.quit());
}
