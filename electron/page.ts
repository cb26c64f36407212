import { join } from "node:path";
import { BrowserWindow, type BrowserWindowConstructorOptions } from "electron";
import type { Reply } from "../src/launch/messages.ts";
import { type MainEvent, type PageRequest, pageRequest } from "../src/launch/messages.ts";
import { messageOf } from "../src/model/errors.ts";
import { PACKAGE_ROOT } from "../src/package-root.ts";
import { CHANNELS } from "./channels.ts";
import { ORIGIN } from "./security.ts";

export type RequestHandlers = {
  [Type in PageRequest["type"]]?: (request: Extract<PageRequest, { type: Type }>) => Reply<Type> | Promise<Reply<Type>>;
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
  window.webContents.ipc.handle(CHANNELS.request, async ({ senderFrame }, message) => {
    const request = senderFrame?.url.startsWith(`${ORIGIN}/`) ? pageRequest.safeParse(message).data : undefined;
    try {
      return request
        ? { result: await handlers[request.type]?.(request as never) }
        : { error: "the request is malformed" };
    } catch (error) {
      return { error: messageOf(error) };
    }
  });
  void window.loadURL(`${ORIGIN}/${name}.html`);
  return window;
}

export function tell(window: BrowserWindow, event: MainEvent): void {
  if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, event);
}
