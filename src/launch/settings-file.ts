import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { z } from "zod";
import { messageOf } from "../model/errors.ts";
import { decodeJson } from "../model/json.ts";
import { rememberedGridSchema } from "./remembered-grids.ts";

const SETTINGS_VERSION = 1;
const MAX_RECENT = 12;

/** Each entry that is damaged falls back by itself. Those of a later release are kept as they are. */
const schema = z.looseObject({
  version: z.int().catch(SETTINGS_VERSION),
  theme: z.enum(["system", "light", "dark"]).catch("system"),
  window: z
    .object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() })
    .optional()
    .catch(undefined),
  panels: z.object({ left: z.number(), right: z.number() }).catch({ left: 252, right: 284 }),
  recent: z.array(z.string()).catch([]),
  grids: z
    .array(rememberedGridSchema.optional().catch(undefined))
    .transform((grids) => grids.filter((grid) => grid !== undefined))
    .optional()
    .catch(undefined),
});

export type Preferences = z.infer<typeof schema>;

/** What the window remembers. A file that cannot be read or written never stops the app. */
export class SettingsFile {
  values: Preferences = schema.parse({});

  constructor(
    private readonly path: string,
    private readonly report: (text: string) => void,
  ) {
    if (!existsSync(path)) return;
    this.attempt("read", () => {
      try {
        this.values = schema.parse(decodeJson(readFileSync(path)));
      } catch (error) {
        copyFileSync(path, `${path}.damaged`);
        throw error;
      }
    });
  }

  update(change: Partial<Preferences>): void {
    this.values = { ...this.values, ...change };
    this.attempt("saved", () => {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(`${this.path}.part`, `${JSON.stringify(this.values, null, 2)}\n`);
      renameSync(`${this.path}.part`, this.path);
    });
  }

  addRecent(paths: string[]): void {
    this.update({ recent: [...new Set([...paths, ...this.values.recent])].slice(0, MAX_RECENT) });
  }

  private attempt(done: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.report(`the settings could not be ${done}: ${messageOf(error)}`);
    }
  }
}
