import { resolve } from "node:path";
import type { DataType } from "../../model/data-type.ts";
import { DataError } from "../../model/errors.ts";
import type { Values } from "../../model/values.ts";
import { packed } from "../write/elements.ts";
import { instantiateLibrary } from "./engine.ts";
import type { H5Module, Stream } from "./h5wasm.ts";

const STANDARD_ERROR = 2;
/** The formats of HDF5 1.8, which every program reads, and whose headers `add-shuffle.ts` knows. */
const VERSION_BOUNDS = [1, 1] as const;
/** Emscripten's numbers for what the system said. */
const SYSTEM_ERRORS: Record<number, string> = { 19: "EDQUOT", 22: "EFBIG", 51: "ENOSPC" };

/** An instance of the HDF5 library that may write. Any error that it prints is thrown. */
export class WritingSession {
  private trace = "";
  private systemError: string | undefined;
  private file = -1n;
  private readonly pointers: number[] = [];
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
    return new WritingSession(await instantiateLibrary(), resolve(path));
  }

  open(existing: boolean): void {
    this.file = this.call("the file", (h5) =>
      h5.open(this.path, existing ? h5.H5F_ACC_RDWR : h5.H5F_ACC_TRUNC, true, ...VERSION_BOUNDS),
    );
  }

  close(): void {
    this.call("the file", (h5, file) => h5.close_file(file));
  }

  /** After a failure the library is not trusted to close its file. */
  abandon(): void {
    for (const stream of this.streams) this.module.FS.close(stream);
  }

  /** `expected` matches an error that is no failure. Memory from `place` is freed afterwards. */
  call<T>(what: string, calls: (h5: H5Module, file: bigint) => T, expected?: RegExp): T {
    this.trace = "";
    const result = calls(this.module, this.file);
    for (const pointer of this.pointers.splice(0)) this.module._free(pointer);
    if (this.systemError) throw Object.assign(new Error(this.systemError), { code: this.systemError });
    const failure = this.trace.split("HDF5-DIAG").find((report) => report.includes("#000") && !expected?.test(report));
    if (failure) throw new DataError(`${what} cannot be written: ${[...failure.matchAll(/\(\): (.*)/g)].at(-1)?.[1]}`);
    return result;
  }

  /** The values in the library's memory. */
  place(values: Values, type: DataType): bigint {
    const copy = (bytes: Uint8Array): number => {
      const pointer = this.module._calloc(bytes.length + 1, 1);
      if (!pointer) throw new DataError("it needs more than the HDF5 library's 2 GiB of memory");
      this.module.HEAPU8.set(bytes, pointer);
      this.pointers.push(pointer);
      return pointer;
    };
    return BigInt(copy(packed(values, type, (text) => copy(Buffer.from(text)))));
  }
}
