// What passes between the command line, the main process and the page.

import { z } from "zod";
import type { FormatName } from "../model/source.ts";
import type { View } from "../plot/document/view.ts";
import type { PageCommand } from "./commands.ts";
import { COMMAND_NAMES, MAIN_COMMANDS } from "./commands.ts";
import type { FigureOptions, Place } from "./outputs.ts";

export const SAMPLES = ["climate.nc", "ocean.nc", "detector.h5", "solar-wind.cdf", "sky.h5", "radar.nc"] as const;

const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);
const count = z.int().nonnegative();
const request = <const Type extends string, Shape extends z.ZodRawShape = Record<never, never>>(
  type: Type,
  shape = {} as Shape,
) => z.object({ type: z.literal(type), ...shape });

export const extentsSchema = z.array(z.object({ name: z.string().optional(), size: count }));
/** Some of a dataset's dimensions. */
export type Extents = z.infer<typeof extentsSchema>;

/** The one door from the page to the main process. */
export const pageRequest = z.discriminatedUnion("type", [
  request("ready"),
  request("command", { name: z.enum(MAIN_COMMANDS) }),
  request("enableCommands", { names: z.array(z.enum(COMMAND_NAMES)) }),
  request("openSample", { name: z.enum(SAMPLES) }),
  request("openRecent", { index: z.int() }),
  /** Only the preload script sends this, with the paths of files that the user dropped. `gridOf` is a file that lacks one. */
  request("openDropped", { paths: z.array(z.string()), gridOf: z.int().optional() }),
  /** These three answer with trials. `dims` are all of a dataset's. */
  request("recallGrid", { file: z.int(), dims: extentsSchema }),
  request("gridCandidates", { file: z.int(), dims: extentsSchema, thorough: z.boolean() }),
  request("chooseGrid", { file: z.int() }),
  /** With the dimensions that the grid runs along, it is remembered for files that have those. */
  request("useGrid", { trial: z.int(), dims: extentsSchema.optional() }),
  request("removeGrid", { file: z.int(), trial: z.int().optional() }),
  /** Opens the grid file of a trial as data. */
  request("openTrial", { trial: z.int() }),
  request("compare", { a: z.int(), b: z.int() }),
  request("closeFile", { id: z.int() }),
  request("restartReader"),
  request("copyText", { text: z.string() }),
  request("copyImage", { bytes }),
  /** Asks the user where to write. The page then knows the place only by a number. */
  request("chooseOutput", {
    name: z.string(),
    title: z.string(),
    extensions: z.array(z.string().regex(/^\w+$/)).min(1),
    append: z.boolean().optional(),
  }),
  request("write", { output: z.int(), bytes, frame: count.optional(), at: count.optional() }),
  /** Ends a file that came in pieces: it takes its name, or is dropped. */
  request("endOutput", { output: z.int(), keep: z.boolean() }),
  request("makePdf", { svg: z.string(), width: z.number().positive(), height: z.number().positive() }),
  /** The view's layers name a file by its place in `files`. */
  request("saveView", { files: z.array(z.int()), name: z.string(), view: z.unknown() }),
  request("rememberPanel", { side: z.enum(["left", "right"]), width: z.number() }),
  request("log", { text: z.string() }),
  /** `renderer` is the GPU's name, or null where there is no usable WebGL. */
  request("graphics", { renderer: z.string().nullable() }),
  request("progress", { id: z.int(), fraction: z.number() }),
  /** Something that all jobs share is gone, and with it those that were not finished. */
  request("crashed", { cause: z.string() }),
  request("rendered", {
    id: z.int(),
    failure: z.object({ message: z.string(), usage: z.boolean() }).optional(),
    warnings: z.array(z.string()).optional(),
  }),
]);

export type PageRequest = z.infer<typeof pageRequest>;

export interface Session {
  panels: { left: number; right: number };
  platform: string;
  /** For About and bug reports. */
  facts: [label: string, value: string][];
}

export interface OutputTicket {
  id: number;
  name: string;
}

/** A grant of an open file with a grid file that may suit it. `closeFile` ends the grant; `useGrid` still knows the number. */
export interface GridTrial {
  id: number;
  /** Of the grid file. */
  name: string;
  path: string;
}

interface Replies {
  recallGrid: { trial: GridTrial; isThere: boolean } | undefined;
  gridCandidates: GridTrial[];
  chooseGrid: GridTrial | undefined;
  useGrid: FileTicket;
  removeGrid: FileTicket;
  ready: Session | undefined;
  chooseOutput: OutputTicket | undefined;
  makePdf: Uint8Array;
  /** The file's name, unless the user backed out. */
  saveView: string | undefined;
}

export type Reply<Type> = Type extends keyof Replies ? Replies[Type] : unknown;

/** A data file, or two that are compared. */
export interface Input {
  path: string;
  as?: FormatName;
  other?: string;
  /** The file that holds the mesh or the positions. */
  grid?: string;
}

export interface FileTicket extends Input {
  id: number;
  name: string;
  /** The names of two files that are compared. */
  pair?: [a: string, b: string];
}

/** A view with its files. A layer names the lead's by 0, and the others from 1 on. */
export interface SavedView {
  view: View;
  /** The lead's. Formulas and the sky need none. */
  input?: Input;
  others?: Input[];
  /** It was read from a file of version 1, whose ranges may count indices. */
  isVersion1?: boolean;
}

export const inputsOf = ({ input, others = [] }: Omit<SavedView, "view">): (Input | undefined)[] => [input, ...others];

export const pathsOf = (input: Input | undefined): string[] =>
  [input?.path, input?.other, input?.grid].filter((path) => path !== undefined);

/** Every file that a view reads. */
export const dataPathsOf = (saved: Omit<SavedView, "view">): string[] => inputsOf(saved).flatMap(pathsOf);

export interface RenderJob extends FigureOptions, SavedView {
  /** The lead's, as typed. The reader tells paths from indices. */
  addresses: string[];
}

export type MainEvent =
  | { type: "opened"; files: FileTicket[] }
  | { type: "view"; view: View; files: (FileTicket | undefined)[]; isVersion1?: boolean }
  | { type: "recent"; paths: string[] }
  | { type: "changed"; id: number }
  | { type: "gridDropped"; file: number; trial: GridTrial }
  | { type: "notice"; text: string }
  | { type: "command"; command: PageCommand }
  | { type: "render"; id: number; job: RenderJob; files: (FileTicket | undefined)[] };

/** Posted to the page with a port to the reader: at the start, and with the reason after each restart. */
export interface ReaderAnnouncement {
  type: "readerPort";
  reason?: string;
}

/** What the preload script gives the page. */
export interface Bridge<DroppedFile> {
  ask(request: PageRequest): Promise<{ result?: unknown; error?: string }>;
  openDropped(files: DroppedFile[], gridOf?: number): void;
  listen(listener: (event: MainEvent) => void): void;
}

/** From the command line to the Electron that draws for it. `id` numbers the jobs. */
export type RenderOrder =
  | { type: "draw"; id: number; job: RenderJob }
  /** The answer to a `write`. */
  | { type: "written"; id: number; error?: string };

export type RenderReport =
  | { type: "ready" }
  | { type: "alive" }
  /** The channel carries JSON, so a write's bytes go ahead of it, as texts of a bounded length. */
  | { type: "bytes"; id: number; base64: string }
  | ({ type: "write"; id: number } & Place)
  | Extract<PageRequest, { type: "graphics" | "progress" | "rendered" | "crashed" }>;
