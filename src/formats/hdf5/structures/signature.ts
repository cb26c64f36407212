import { latin1 } from "../../../model/text.ts";
import type { InputFile } from "../../io/input-file.ts";

export const HDF5_SIGNATURE = "\x89HDF\r\n\x1a\n";

/** Where the HDF5 superblock starts: at 0, or after a user block of 512, 1024, 2048... bytes. */
export function findHdf5Signature(file: InputFile): number | undefined {
  for (let offset = 0; offset + 8 <= file.size; offset = Math.max(512, offset * 2))
    if (latin1(file.read(offset, 8)) === HDF5_SIGNATURE) return offset;
  return undefined;
}
