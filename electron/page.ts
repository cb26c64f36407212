import { join } from "node:path";
import { BrowserWindow, type BrowserWindowConstructorOptions } from "electron";
import { type MainEvent, type PageRequest, pageRequest } from "../src/launch/messages.ts";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import { CHANNELS } from "./channels.ts";
import { ORIGIN } from "./security.ts";

export type RequestHandlers = {
  [Type in PageRequest["type"]]?: (request: Extract<PageRequest, { type: Type }>) => unknown;
};

/** A sandboxed window on one of our pages. Whatever it sends is checked here before a handler sees it. */
export function openPage(
  name: string,
  options: BrowserWindowConstructorOptions,
  handlers: RequestHandlers,
): BrowserWindow {
  const window = new BrowserWindow({
    ...options,
    webPreferences: {
      ...options.webPreferences,
      preload: join(PACKAGE_ROOT, "dist", "electron", "preload.cjs"),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.webContents.ipc.on(CHANNELS.request, ({ senderFrame }, message) => {
    const request = senderFrame?.url.startsWith(`${ORIGIN}/`) ? pageRequest.safeParse(message).data : undefined;
    if (request) handlers[request.type]?.(request as never);
  });
  void window.loadURL(`${ORIGIN}/${name}.html`);
  return window;
}

export function tell(window: BrowserWindow, event: MainEvent): void {
  window.webContents.send(CHANNELS.event, event);
}
