import { resolve } from "node:path";
import { DataError, messageOf } from "../../model/errors.ts";
import { instantiateLibrary } from "./engine.ts";
import type { H5Module, Stream } from "./h5wasm.ts";
import { realFailures } from "./trace.ts";

const STANDARD_ERROR = 2;
/** The formats of HDF5 1.8, which every program reads, and whose headers `encode/header.ts` rewrites. */
const VERSION_1_8 = 1;
/** A file that is added to may have parts in any format. */
const LATEST_VERSION = 5;
/** Emscripten's numbers for what the system said. */
const SYSTEM_ERRORS: Record<number, string> = { 19: "EDQUOT", 22: "EFBIG", 51: "ENOSPC" };

/** An instance of the HDF5 library that may write. Any error that it prints or returns is thrown. */
export class WritingSession {
  private trace = "";
  private systemError: string | undefined;
  private file = -1n;
  private readonly streams = new Set<Stream>();

  private constructor(
    private readonly module: H5Module,
    private readonly path: string,
  ) {
    const { FS } = module;
    const { open, close, write } = FS;
    FS.open = (...args) => {
      const stream = open(...args);
      this.streams.add(stream);
      return stream;
    };
    FS.close = (stream) => {
      this.streams.delete(stream);
      close(stream);
    };
    FS.write = (stream, heap, offset, length, position) => {
      if (stream.fd <= STANDARD_ERROR) {
        this.trace += Buffer.from(heap.buffer, offset, length).toString();
        return length;
      }
      try {
        return write(stream, heap, offset, length, position);
      } catch (error) {
        this.systemError = SYSTEM_ERRORS[(error as { errno: number }).errno];
        throw error;
      }
    };
  }

  static async start(path: string): Promise<WritingSession> {
    return new WritingSession(instantiateLibrary(), resolve(path));
  }

  open(existing: boolean): void {
    const newest = existing ? LATEST_VERSION : VERSION_1_8;
    this.file = this.call("the file", (h5) =>
      h5.open(this.path, existing ? h5.H5F_ACC_RDWR : h5.H5F_ACC_TRUNC, true, VERSION_1_8, newest),
    );
  }

  close(): void {
    this.call("the file", (h5, file) => h5.close_file(file));
    // A routine that gives up may leave an object open. The library then reports success, but saves nothing.
    if (this.streams.size) throw new DataError("the file cannot be written: the HDF5 library did not close it");
  }

  /** After a failure the library is not trusted to close its file. */
  abandon(): void {
    for (const stream of this.streams) this.module.FS.close(stream);
  }

  /** Some routines fail with a negative status alone, and h5wasm drops the status of others, which only print. */
  call<T>(what: string, calls: (h5: H5Module, file: bigint) => T): T {
    const failure = (cause: string): Error =>
      this.systemError
        ? Object.assign(new Error(this.systemError), { code: this.systemError })
        : new DataError(`${what} cannot be written: ${cause}`);
    this.trace = "";
    let result: T;
    try {
      result = calls(this.module, this.file);
    } catch (error) {
      throw failure(this.printedCause() ?? `the HDF5 library stopped (${messageOf(error).split("\n")[0]})`);
    }
    const isNegative = (typeof result === "number" || typeof result === "bigint") && result < 0;
    const cause = this.printedCause();
    if (cause || isNegative || this.systemError) throw failure(cause ?? "the HDF5 library refused, and gave no reason");
    return result;
  }

  private printedCause(): string | undefined {
    const [, firstStack = ""] = realFailures(this.trace).split("HDF5-DIAG");
    return [...firstStack.matchAll(/\(\): (.*)/g)].at(-1)?.[1];
  }
}
