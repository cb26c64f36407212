// What passes between the command line, the main process and the page.
import { z } from "zod";
import type { FormatName } from "../model/source.ts";
import type { View } from "../plot/view/settings.ts";

export const SAMPLES = ["climate.nc", "detector.h5", "solar-wind.cdf", "sky.h5", "radar.nc"] as const;

/** The one door from the page to the main process. */
export const pageRequest = z.discriminatedUnion("type", [
  z.object({ type: z.literal("ready") }),
  z.object({ type: z.literal("showOpenDialog") }),
  z.object({ type: z.literal("openSample"), name: z.enum(SAMPLES) }),
  /** Only the preload script sends this, with the paths of files that the user dropped. */
  z.object({ type: z.literal("openDropped"), paths: z.array(z.string()) }),
  z.object({ type: z.literal("closeFile"), id: z.int() }),
  z.object({ type: z.literal("restartReader") }),
  z.object({ type: z.literal("copyText"), text: z.string() }),
  z.object({ type: z.literal("rendered"), bytes: z.instanceof(Uint8Array) }),
  z.object({ type: z.literal("renderFailed"), message: z.string(), usage: z.boolean() }),
]);

export type PageRequest = z.infer<typeof pageRequest>;

export interface FileTicket {
  id: number;
  path: string;
  name: string;
}

export type MenuCommand = "closeFile" | "undo" | "redo" | "showGraph" | "resetZoom" | "search";

export interface RenderJob {
  input?: { path: string; as?: FormatName };
  /** As typed. The reader tells paths from indices. */
  addresses: string[];
  view: View;
  width: number;
  height: number;
  bare: boolean;
}

export type MainEvent =
  | { type: "opened"; files: FileTicket[] }
  | { type: "changed"; id: number }
  | { type: "command"; command: MenuCommand }
  | { type: "render"; job: RenderJob; file?: FileTicket };

/** Posted to the page with a port to the reader: at the start, and with the reason after each restart. */
export interface ReaderAnnouncement {
  type: "readerPort";
  reason?: string;
}

/** What the preload script gives the page. */
export interface Bridge<DroppedFile> {
  send(request: Exclude<PageRequest, { type: "openDropped" }>): void;
  openDropped(files: DroppedFile[]): void;
  listen(listener: (event: MainEvent) => void): void;
}

/** The files of a job's folder, through which the command line and Electron talk. */
export const JOB_FILES = {
  jobs: "jobs.json",
  output: (job: number): string => `${job}.output`,
  failure: (job: number): string => `${job}.failure`,
};
