import { DataError } from "../../model/errors.ts";
import { countsOf, lastIndex, MAX_DENSE_STEP, product, type Selection } from "../../model/selection.ts";
import { type Engine, STRUCTURE_SECONDS } from "./engine.ts";
import { extentsOf, type Metadata } from "./h5wasm.ts";
import { nativeName } from "./names.ts";
import type { Piece } from "./structures/fields.ts";
import type { Superblock } from "./structures/superblock.ts";

const MAX_DENSE_BYTES = 2 ** 26;
const WORDS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array } as unknown as Record<
  number,
  Uint32ArrayConstructor | undefined
>;

/** Copies what is wanted out of the library's memory. */
type Take = (heap: Uint8Array) => Uint8Array;

interface ElementRequest {
  /** As stored. */
  path: string;
  elementBytes: number;
  /** The size of a whole chunk, if LZO's output is no smaller. */
  lzoBytes?: number;
  disguise?: Piece;
}

/** A file that the HDF5 library has open, to find and unpack the elements of its datasets. */
export class LibraryFile {
  private readonly id: bigint;

  constructor(
    private readonly engine: Engine,
    private readonly path: string,
    private readonly superblock: Superblock,
    /** What the library is always shown in place of the file's bytes. Without them, no disguise is shown either. */
    private readonly patches?: Piece[],
  ) {
    this.id = engine.withinSeconds(STRUCTURE_SECONDS, () =>
      engine.call(path, (h5) => {
        this.showPatches();
        return h5.open(path, superblock.swmrWriter ? h5.H5F_ACC_SWMR_READ : h5.H5F_ACC_RDONLY, false, -1, -1);
      }),
    );
  }

  metadata(path: string): Metadata {
    return this.engine.withinSeconds(STRUCTURE_SECONDS, () =>
      this.engine.call(this.path, (h5) => h5.get_dataset_metadata(this.id, nativeName(path))),
    );
  }

  read(request: ElementRequest, selection: Selection): Uint8Array {
    return this.readSelected(request, selection, (heap) => heap.slice());
  }

  /** The library takes a strided row element by element, which is many times slower than reading all of it. */
  readDensely(request: ElementRequest, selection: Selection): Uint8Array {
    const { elementBytes } = request;
    const last = selection.at(-1);
    const Word = WORDS[elementBytes];
    if (!last || !Word || last.count < 2 || last.step < 2 || last.step > MAX_DENSE_STEP)
      return this.read(request, selection);
    const width = lastIndex(last) - last.start + 1;
    const dense = selection.with(-1, { start: last.start, count: width, step: 1 });
    if (product(countsOf(dense)) * elementBytes > MAX_DENSE_BYTES) return this.read(request, selection);
    return this.readSelected(request, dense, (heap) => {
      const words = new Word(heap.buffer as ArrayBuffer, heap.byteOffset, heap.length / elementBytes);
      const picked = new Word(product(countsOf(selection)));
      for (let row = 0, to = 0; row < words.length; row += width)
        for (let from = row; from < row + width; from += last.step) picked[to++] = words[from];
      return new Uint8Array(picked.buffer);
    });
  }

  private showPatches(disguise?: Piece): void {
    const pieces = this.patches?.concat(disguise ?? []);
    this.engine.monitor.patches = pieces && { base: this.superblock.base, pieces };
  }

  private readSelected(request: ElementRequest, selection: Selection, take: Take): Uint8Array {
    const { path, elementBytes, lzoBytes, disguise } = request;
    const { engine } = this;
    const length = product(countsOf(selection)) * elementBytes;
    if (!length) return new Uint8Array(0);
    return engine.withBuffer(length, (pointer) => {
      const status = engine.call(this.path, (h5) => {
        this.showPatches(disguise);
        h5.leastLzoBytes = lzoBytes;
        return h5.get_dataset_data(this.id, nativeName(path), ...extentsOf(selection), BigInt(pointer));
      });
      if (status < 0) throw new DataError("the HDF5 library cannot read this part");
      return take(engine.module.HEAPU8.subarray(pointer, pointer + length));
    });
  }
}
