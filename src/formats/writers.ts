import { DataError } from "../model/errors.ts";
import type { FileSummary } from "../model/source.ts";
import type { TargetName } from "../model/targets.ts";
import { cdfWriter } from "./cdf/cdf-writer.ts";
import { hdf5Writer } from "./hdf5/hdf5-writer.ts";
import { classicWriter } from "./netcdf/classic-writer.ts";
import { netcdf4Writer } from "./netcdf/netcdf4-writer.ts";
import type { OutGroup, Writer } from "./write/content.ts";
import { npyWriter } from "./write/npy-writer.ts";

type WrittenTarget = Exclude<TargetName, "csv">;

interface TargetWriter {
  /** Matches the format and version of the files that it can add to. */
  addsTo?: RegExp;
  writer(present?: OutGroup[]): Writer;
}

const WRITERS: Record<WrittenTarget, TargetWriter> = {
  hdf5: { addsTo: /^HDF5 /, writer: hdf5Writer },
  netcdf4: { addsTo: /^NetCDF NetCDF-4$/, writer: (present) => netcdf4Writer(false, present) },
  "netcdf4-classic": { addsTo: /^NetCDF NetCDF-4 classic$/, writer: (present) => netcdf4Writer(true, present) },
  "netcdf-classic": { addsTo: /^NetCDF classic$/, writer: () => classicWriter(1) },
  "netcdf-64bit": { addsTo: /^NetCDF 64-bit offset$/, writer: () => classicWriter(2) },
  "netcdf-cdf5": { addsTo: /^NetCDF CDF-5$/, writer: () => classicWriter(5) },
  cdf3: { addsTo: /^CDF (?!2)/, writer: () => cdfWriter(true) },
  cdf2: { addsTo: /^CDF 2/, writer: () => cdfWriter(false) },
  npy: { writer: () => npyWriter },
};

/** `present` has the groups of an HDF5 file that is added to. */
export const writerOf = (target: WrittenTarget, present?: OutGroup[]): Writer => WRITERS[target].writer(present);

/** The target that an existing file is. */
export function targetOf({ format, version }: FileSummary): WrittenTarget {
  const targets = Object.keys(WRITERS) as WrittenTarget[];
  const target = targets.find((name) => WRITERS[name].addsTo?.test(`${format} ${version}`));
  if (!target) throw new DataError(`${format} files cannot be added to`);
  return target;
}
