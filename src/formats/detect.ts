import { DataError } from "../model/errors.ts";
import type { FormatName } from "../model/source.ts";
import { latin1 } from "../model/text.ts";
import { InputFile } from "./io/input-file.ts";

const HDF5_SIGNATURE = "\x89HDF\r\n\x1a\n";
const NETCDF_SIGNATURES = ["CDF\x01", "CDF\x02", "CDF\x05"];
const CDF_SIGNATURES = ["\xcd\xf3\x00\x01", "\xcd\xf2\x60\x02", "\x00\x00\xff\xff"];

const OTHER_FORMATS: [signature: string, description: string][] = [
  ["\x0e\x03\x13\x01", "an HDF4 file; convert it with h4toh5"],
  ["GRIB", "a GRIB file; convert it with grib_to_netcdf or wgrib2"],
  ["SIMPLE  =", "a FITS file"],
  ["\x1f\x8b", "a gzip archive; unpack it with gunzip first"],
  ["BZh", "a bzip2 archive; unpack it with bunzip2 first"],
  ["PK\x03\x04", "a ZIP archive; unpack it first"],
  ["MATLAB 5.0", "a MATLAB file older than v7.3; save it again with -v7.3"],
  ["version https://git-lfs", "a Git LFS pointer; fetch the data with git lfs pull"],
  ["netcdf ", "CDL text; build the file with ncgen"],
];

/** Where the HDF5 superblock starts: at 0, or after a user block of 512, 1024, 2048... bytes. */
export function findHdf5Signature(file: InputFile): number | undefined {
  for (let offset = 0; offset + 8 <= file.size; offset = Math.max(512, offset * 2))
    if (latin1(file.read(offset, 8)) === HDF5_SIGNATURE) return offset;
  return undefined;
}

function describeForeign(head: string): string {
  if (!head) return "the file is empty";
  const known = OTHER_FORMATS.find(([signature]) => head.startsWith(signature));
  if (known) return `not HDF5, NetCDF or CDF: it is ${known[1]}`;
  if ([HDF5_SIGNATURE, ...NETCDF_SIGNATURES, ...CDF_SIGNATURES].some((signature) => signature.startsWith(head)))
    return `the file is cut short: it ends after ${head.length} bytes`;
  if (/^\s*<(!doctype html|html)/i.test(head))
    return "not HDF5, NetCDF or CDF: it is a web page, as from a failed download";
  // Bulletins put a short text header before the GRIB message.
  return `not HDF5, NetCDF or CDF: ${head.includes("\nGRIB") ? "it is a GRIB file" : "its first bytes match no known format"}`;
}

/** The container format, by content alone. NetCDF-4 counts as HDF5 here. */
export function detectContainer(file: InputFile): FormatName {
  const head = latin1(file.readUpTo(0, 128));
  if (NETCDF_SIGNATURES.includes(head.slice(0, 4))) return "netcdf";
  if (CDF_SIGNATURES.includes(head.slice(0, 4))) return "cdf";
  if (findHdf5Signature(file) !== undefined) return "hdf5";
  throw new DataError(describeForeign(head));
}

/** Throws, with the cause, unless the file is there and in one of our formats. */
export function checkContainer(path: string): void {
  const file = new InputFile(path);
  try {
    detectContainer(file);
  } finally {
    file.close();
  }
}
