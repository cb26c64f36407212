import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { type Context, createContext, Script } from "node:vm";
import { DataError, messageOf } from "../../model/errors.ts";
import { PACKAGE_ROOT } from "../../package-root.ts";
import { checkReadSize } from "../io/input-file.ts";
import { FileMonitor } from "./file-monitor.ts";
import type { H5Module, ModuleOptions } from "./h5wasm.ts";
import { LZO_PLUGIN, lzoPlugin } from "./lzo-plugin.ts";
import { storedName } from "./names.ts";
import { explainFailure, realFailures } from "./trace.ts";

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

export const STRUCTURE_SECONDS = 15;
const FOLDER = join(PACKAGE_ROOT, "dist", "hdf5");
const RUN_TASK = new Script("task()");

let taskContext: Context | undefined;
let compiled: object | undefined;

export function instantiateLibrary(): H5Module {
  const glue = join(FOLDER, "h5wasm.cjs");
  const start: (options: ModuleOptions) => H5Module = createRequire(glue)(glue);
  compiled ??= new WebAssembly.Module(readFileSync(join(FOLDER, "h5wasm.wasm")));
  const binary = compiled;
  return start({
    noInitialRun: true,
    decodeText: storedName,
    scriptedLibrary: (path, module, addFunction) =>
      path.endsWith(LZO_PLUGIN) ? lzoPlugin(module, addFunction) : undefined,
    printErr: () => undefined,
    instantiateWasm: (imports, done) => done(new WebAssembly.Instance(binary, imports), binary),
  });
}

/**
 * One instance of the HDF5 library, with its own memory, so that a damaged file cannot spoil another.
 * It starts at its first use, since most files never need it.
 * Its errors are read from what it prints: h5wasm's throwing handler would leak a descriptor and stack on each.
 */
export class Engine {
  /** The library crashed or was stopped, so its memory cannot be trusted. */
  spent = false;
  private timed = false;
  private started: { module: H5Module; monitor: FileMonitor } | undefined;

  get module(): H5Module {
    return this.start().module;
  }

  get monitor(): FileMonitor {
    return this.start().monitor;
  }

  close(): void {
    this.started?.monitor.closeAll();
  }

  private start(): { module: H5Module; monitor: FileMonitor } {
    if (this.started) return this.started;
    const module = instantiateLibrary();
    this.started = { module, monitor: new FileMonitor(module.FS) };
    module.insert_plugin_search_path(join(FOLDER, "plugins"), 0);
    return this.started;
  }

  /** Runs library calls on the file at `path`, and throws if any of them failed. */
  call<T>(path: string, calls: (module: H5Module) => T): T {
    if (this.spent) throw new DataError("the HDF5 library crashed on it");
    this.monitor.reset(path);
    let result: T;
    try {
      result = calls(this.module);
    } catch (error) {
      if (error instanceof DataError) throw error;
      if (messageOf(error).includes("name not defined")) throw explainFailure(this.monitor, path);
      this.spent = true;
      throw new DataError("the HDF5 library crashed on it", { cause: error });
    }
    if (this.monitor.cutFile || realFailures(this.monitor.trace)) throw explainFailure(this.monitor, path);
    return result;
  }

  /** Damaged files can send the library into an endless loop, which only the VM's watchdog can break. */
  withinSeconds<T>(seconds: number, task: () => T): T {
    if (this.timed) return task();
    this.timed = true;
    taskContext ??= createContext({});
    taskContext.task = task;
    try {
      return RUN_TASK.runInContext(taskContext, { timeout: seconds * 1000 });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      this.spent = true;
      throw new DataError(`the HDF5 library did not finish in ${seconds} s, which is the limit`);
    } finally {
      this.timed = false;
      taskContext.task = undefined;
    }
  }

  withBuffer<T>(bytes: number, use: (pointer: number) => T): T {
    checkReadSize(bytes);
    const pointer = this.module._calloc(Math.max(1, bytes), 1);
    if (!pointer) throw new DataError("it needs more than the HDF5 reader's 2 GiB of memory");
    try {
      return use(pointer);
    } finally {
      if (!this.spent) this.module._free(pointer);
    }
  }
}
