import { CDF } from "./cdf/format.ts";
import { HDF5 } from "./hdf5/format.ts";
import { CLASSIC_NETCDF, NETCDF4 } from "./netcdf/format.ts";
import type { Format } from "./read/format.ts";

/** The formats that can be read. Of those that recognise a file, the last opens it. */
export const FORMATS: Format[] = [HDF5, NETCDF4, CLASSIC_NETCDF, CDF];

export const FORMAT_NAMES = [...new Set(FORMATS.map(({ name }) => name))];
