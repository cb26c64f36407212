import { HDF5 } from "../hdf5/format.ts";
import type { Format } from "../read/format.ts";

export const CLASSIC_NETCDF: Format = {
  name: "netcdf",
  title: "NetCDF",
  content: "classic NetCDF",
  signatures: ["CDF\x01", "CDF\x02", "CDF\x05"],
  open: async (file) => (await import("./classic-source.ts")).openClassic(file),
};

/** Only its attributes tell it from other HDF5, so it takes every HDF5 file, and leaves the others as they are. */
export const NETCDF4: Format = {
  ...HDF5,
  name: "netcdf",
  title: "NetCDF",
  content: "HDF5",
  async open(file, named) {
    const { Hdf5Source } = await import("../hdf5/hdf5-source.ts");
    const { isNetcdf4, Netcdf4Source } = await import("./netcdf4-source.ts");
    const hdf5 = await Hdf5Source.open(file);
    return named || isNetcdf4(hdf5) ? new Netcdf4Source(hdf5) : hdf5;
  },
};
