import { contextBridge, ipcRenderer, webUtils } from "electron";
import type { Bridge } from "../src/launch/messages.ts";
import { CHANNELS } from "./channels.ts";

declare const window: { postMessage(message: unknown, origin: string, ports: unknown[]): void };

const bridge: Bridge<File> = {
  // The page cannot name a path: it can only hand over files that the user gave it.
  async ask(request) {
    return request.type === "openDropped" ? {} : ipcRenderer.invoke(CHANNELS.request, request);
  },
  openDropped(files, gridOf) {
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter(Boolean);
    void ipcRenderer.invoke(CHANNELS.request, { type: "openDropped", paths, gridOf });
  },
  listen(listener) {
    ipcRenderer.on(CHANNELS.event, (_, event) => listener(event));
  },
};

contextBridge.exposeInMainWorld("isopleth", bridge);
// A port cannot cross the context bridge, but it can be posted.
ipcRenderer.on(CHANNELS.readerPort, ({ ports }, announcement) => window.postMessage(announcement, "*", ports));
