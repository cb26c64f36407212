import { basename, dirname, resolve } from "node:path";
import type { FileLayer, Stream } from "./h5wasm.ts";
import type { Piece } from "./structures/fields.ts";

const STANDARD_ERROR = 2;
const IO_ERROR = 29;
const ACCESS_MODE_AND_CREATION = 0o3103;

function applyPatch({ address, bytes }: Piece, read: Int8Array, position: number): void {
  const [from, to] = [Math.max(address, position), Math.min(address + bytes.length, position + read.length)];
  if (from < to) read.set(bytes.subarray(from - address, to - address), from - position);
}

/**
 * Stands between the HDF5 library and the disk. The library reads zeros past the end of a file, fills in for
 * absent files, and prints its errors; here each of these is noted, so that the caller can report it.
 */
export class FileMonitor {
  /** What the library printed since `reset`. */
  trace = "";
  /** The file whose end a read ran past since `reset`. */
  cutFile: string | undefined;
  /** By base name, the files that the library looked for since `reset`, with where it found them. */
  readonly sought = new Map<string, string | undefined>();
  /** Where relative names are looked up: beside the file in use, not in the working folder. */
  private folder = ".";
  private readonly claimedSizes = new Map<string, number>();
  private readonly streams = new Set<Stream>();
  /**
   * Until `reset`: what the library is shown in place of parts of a file, by addresses that count from `base`.
   * It applies only to files that were opened while there were patches, be it an empty list.
   */
  patches: { base: number; pieces: Piece[] } | undefined;
  private readonly patchableStreams = new WeakSet<Stream>();

  constructor(private readonly layer: FileLayer) {
    const { open, close, stat, fstat, read } = layer;
    layer.cwd = () => this.folder;
    layer.open = (path, flags, mode) => {
      const name = basename(path);
      if (!this.sought.has(name)) this.sought.set(name, undefined);
      const stream = open(resolve(this.folder, path), flags & ~ACCESS_MODE_AND_CREATION, mode);
      this.sought.set(name, stream.path);
      this.streams.add(stream);
      if (this.patches) this.patchableStreams.add(stream);
      return stream;
    };
    layer.close = (stream) => {
      this.streams.delete(stream);
      close(stream);
    };
    layer.fstat = (fd) => {
      const stats = fstat(fd);
      const stream = layer.getStreamChecked(fd);
      stats.size = Math.max(stats.size, this.claimedSizes.get(stream.path) ?? 0);
      // The library must take it for another file, or it would share what it read with the unpatched one.
      if (this.patchableStreams.has(stream)) stats.dev = ~stats.dev;
      return stats;
    };
    // The library compares the two where the name is a symbolic link.
    layer.stat = (path, ofLink) => {
      const stats = stat(path, ofLink);
      if (this.patches) stats.dev = ~stats.dev;
      return stats;
    };
    layer.read = (stream, heap, offset, length, position) => {
      const got = read(stream, heap, offset, length, position);
      if (this.patches && position !== undefined && this.patchableStreams.has(stream))
        for (const piece of this.patches.pieces)
          applyPatch(piece, heap.subarray(offset, offset + got), position - this.patches.base);
      // The C library reads its own streams, such as plugins, to their end; only HDF5 reads at a position.
      if (length === 0 || got > 0 || (position === undefined && stream.path.endsWith(".so"))) return got;
      this.cutFile = stream.path;
      throw new layer.ErrnoError(IO_ERROR);
    };
    layer.write = (stream, heap, offset, length) => {
      if (stream.fd > STANDARD_ERROR) throw new layer.ErrnoError(IO_ERROR);
      this.trace += Buffer.from(heap.buffer, offset, length).toString();
      return length;
    };
  }

  reset(fileInUse: string): void {
    this.trace = "";
    this.cutFile = undefined;
    this.patches = undefined;
    this.sought.clear();
    this.folder = dirname(fileInUse);
  }

  /** Reports a cut file at its full size, or the library would refuse the part that is there. */
  claimSize(path: string, size: number): void {
    this.claimedSizes.set(path, size);
  }

  closeAll(): void {
    for (const stream of this.streams) this.layer.close(stream);
  }
}
