/** The formats that can be written, each with its name for people and its extensions. */
export const TARGETS = {
  hdf5: { title: "HDF5", extensions: ["h5", "hdf5", "hdf", "he5", "nxs", "nx5"] },
  netcdf4: { title: "NetCDF-4", extensions: ["nc", "nc4"] },
  "netcdf4-classic": { title: "NetCDF-4 classic", extensions: ["nc"] },
  "netcdf-classic": { title: "NetCDF classic", extensions: ["nc", "nc3"] },
  "netcdf-64bit": { title: "NetCDF 64-bit offset", extensions: ["nc"] },
  "netcdf-cdf5": { title: "NetCDF CDF-5", extensions: ["nc"] },
  cdf3: { title: "CDF 3", extensions: ["cdf"] },
  cdf2: { title: "CDF 2.7", extensions: ["cdf"] },
  csv: { title: "CSV", extensions: ["csv"] },
  npy: { title: "NPY", extensions: ["npy"] },
};

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as [TargetName];
export const COMPRESSIONS = ["gzip", "rle", "none"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

/** It is an HDF5 file, and so has chunks. */
export const isHierarchical = (target: TargetName): boolean => target === "hdf5" || target.startsWith("netcdf4");

export function compressionsOf(target: TargetName): Compression[] {
  if (target.startsWith("cdf")) return ["gzip", "rle", "none"];
  return isHierarchical(target) ? ["gzip", "none"] : ["none"];
}
