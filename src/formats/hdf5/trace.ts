import { basename } from "node:path";
import { DataError, damaged } from "../../model/errors.ts";
import { CHUNK_FAULT } from "../unpack/faults.ts";
import type { FileMonitor } from "./file-monitor.ts";

const CAUSES: [pattern: RegExp, cause: string][] = [
  [
    /unusually large # of unused bits/,
    "its numbers use under half of their bits, which the HDF5 library allows only in its newer layout; h5repack --latest converts the file",
  ],
  [
    /(family|multi) driver should be used/,
    "it is one part of a file that HDF5 split into several, which is not supported; join them with h5repart or h5repack",
  ],
  [/incorrect metadata checksum/, "the file is damaged: a checksum of its structure does not match"],
  [/already open for write/, "a program is writing it, or ended without closing it (then run h5clear -s on it)"],
  [/filter returned failure/, CHUNK_FAULT],
  [/memory allocation failed/, "it needs more than the HDF5 reader's 2 GiB of memory"],
];
/** The library fails on some sound files too, so only these of its complaints are taken as proof of damage. */
const DAMAGE = /signature|checksum|corrupt|overflow|ran off|out of bounds|past end|truncated/;

/** The error stacks in a trace, less those of calls whose failure h5wasm provokes and survives. */
export function realFailures(trace: string): string {
  return trace
    .split(/^(?=HDF5-DIAG)/m)
    .filter((stack) => stack.startsWith("HDF5-DIAG") && !/#000: .* in H5T(set_order|get_sign|get_order)\(/.test(stack))
    .join("");
}

/** One sentence from the library's error stack. */
export function explainFailure({ trace, cutFile, sought }: FileMonitor, fileInUse: string): DataError {
  if (cutFile) {
    const subject = cutFile === fileInUse ? "the file" : `its data file ${basename(cutFile)}`;
    return new DataError(`${subject} is cut short: this part lies past its end`);
  }
  const [firstStack = ""] = realFailures(trace).split(/^(?=HDF5-DIAG)/m);
  if (/external raw data file/.test(firstStack)) {
    const absent = [...sought].filter(([, found]) => !found).map(([name]) => name);
    return new DataError(`its external data file ${absent.join(", ")} is missing`);
  }
  const known = CAUSES.find(([pattern]) => pattern.test(firstStack));
  if (known) return new DataError(known[1]);
  const innermost = [...firstStack.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1];
  if (innermost && DAMAGE.test(innermost)) return damaged(innermost);
  return new DataError(`the HDF5 library cannot read this part${innermost ? `: ${innermost}` : ""}`);
}
