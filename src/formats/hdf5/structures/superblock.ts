import { damaged, unsupported } from "../../../model/errors.ts";
import { Cursor } from "../../io/cursor.ts";
import type { InputFile } from "../../io/input-file.ts";
import { lookup3 } from "./lookup3.ts";
import { findHdf5Signature } from "./signature.ts";

export interface Superblock {
  version: number;
  /** The size of the user block. Addresses in the file count from here. */
  base: number;
  offsetBytes: number;
  lengthBytes: number;
  /** The size that the file should have. */
  end: number;
  swmrWriter: boolean;
  /** It is sound, names no file driver and no extension, and has no mark of a writer. */
  ordinary: boolean;
  /** The addresses of the root group's header, and of the header that extends the superblock. */
  root: number;
  extension: number;
}

const SWMR_WRITE_FLAG = 4;

export function readSuperblock(file: InputFile): Superblock {
  const base = findHdf5Signature(file);
  if (base === undefined) throw damaged("it has no HDF5 signature");
  const cursor = new Cursor(file, base + 8, true);
  const version = cursor.unsigned(1);
  if (version > 3) throw unsupported(`HDF5's superblock version ${version}`);
  if (version < 2) cursor.skip(4);
  const offsetBytes = cursor.unsigned(1);
  const lengthBytes = cursor.unsigned(1);
  const flags = cursor.unsigned(1);
  if (version < 2) cursor.skip(version === 0 ? 8 : 12);
  const statedBase = cursor.unsigned(offsetBytes);
  const extension = cursor.unsigned(offsetBytes);
  const statedEnd = cursor.unsigned(offsetBytes);
  const isUnset = (address: number): boolean => address === 256 ** offsetBytes - 1;
  const hasDriver = version < 2 && !isUnset(cursor.unsigned(offsetBytes));
  const root = cursor.skip(version < 2 ? lengthBytes : 0).unsigned(offsetBytes);
  const isSound = version < 2 || (!flags && lookup3(file.read(base, cursor.position - base)) === cursor.unsigned(4));
  // A user block that was put in front later has moved everything, without a change to these addresses.
  const end = statedEnd + base - statedBase;
  if (!Number.isSafeInteger(end)) throw damaged("its superblock gives an impossible size");
  return {
    version,
    base,
    offsetBytes,
    lengthBytes,
    end,
    root,
    extension,
    ordinary: isSound && !hasDriver && isUnset(extension),
    swmrWriter: version === 3 && Boolean(flags & SWMR_WRITE_FLAG),
  };
}
