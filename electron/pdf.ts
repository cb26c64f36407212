import { randomUUID } from "node:crypto";
import { BrowserWindow } from "electron";
import type { Size } from "../src/plot/drawing/marks.ts";
import { ORIGIN, printedPages } from "./security.ts";

/** One page of exactly the drawing's size. */
export async function makePdf({ svg, width, height }: { svg: string } & Size): Promise<Uint8Array> {
  const url = `${ORIGIN}/print-${randomUUID()}`;
  const style = `@page{size:${width}px ${height}px;margin:0}html,body{margin:0;height:100%;overflow:hidden}svg{position:absolute}`;
  printedPages.set(url, `<!doctype html><title>Figure</title><style>${style}</style>${svg}`);
  const window = new BrowserWindow({
    show: false,
    webPreferences: { partition: "print", sandbox: true, javascript: false, spellcheck: false, offscreen: true },
  });
  try {
    await window.loadURL(url);
    return await window.webContents.printToPDF({ preferCSSPageSize: true, printBackground: true });
  } finally {
    printedPages.delete(url);
    window.destroy();
  }
}
