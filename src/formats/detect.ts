import { DataError } from "../model/errors.ts";
import type { FormatName } from "../model/source.ts";
import { InputFile } from "./io/input-file.ts";
import { FORMATS } from "./list.ts";
import { type Format, headOf, recognises } from "./read/format.ts";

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

function describeForeign(head: string): string {
  if (!head) return "the file is empty";
  const titles = [...new Set(FORMATS.map(({ title }) => title))];
  const notOurs = `not ${titles.slice(0, -1).join(", ")} or ${titles.at(-1)}`;
  const known = OTHER_FORMATS.find(([signature]) => head.startsWith(signature));
  if (known) return `${notOurs}: it is ${known[1]}`;
  if (FORMATS.flatMap(({ signatures }) => signatures).some((signature) => signature.startsWith(head)))
    return `the file is cut short: it ends after ${head.length} bytes`;
  if (/^\s*<(!doctype html|html)/i.test(head)) return `${notOurs}: it is a web page, as from a failed download`;
  // Bulletins put a short text header before the GRIB message.
  return `${notOurs}: ${head.includes("\nGRIB") ? "it is a GRIB file" : "its first bytes match no known format"}`;
}

/** The format that the content calls for, or the one that `as` names if the content allows it. */
export function detectFormat(file: InputFile, as?: FormatName): Format {
  const candidates = FORMATS.filter((format) => recognises(format, file)).reverse();
  const [likeliest] = candidates;
  if (!likeliest) throw new DataError(describeForeign(headOf(file)));
  if (!as) return likeliest;
  const named = candidates.find(({ name }) => name === as);
  if (!named) throw new DataError(`it cannot be read as ${as}: its content is ${likeliest.content ?? likeliest.title}`);
  return named;
}

/** Throws, with the cause, unless the file is there and in one of our formats. */
export function checkContainer(path: string): void {
  const file = new InputFile(path);
  try {
    detectFormat(file);
  } finally {
    file.close();
  }
}
