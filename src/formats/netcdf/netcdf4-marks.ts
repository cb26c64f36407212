// The names by which NetCDF-4 keeps its model in an HDF5 file.

/** They describe the file that they are in. */
export const MARKS = ["_NCProperties", "_nc3_strict", "_Netcdf4Dimid", "_Netcdf4Coordinates"];
export const PLACEHOLDER = "This is a netCDF dimension but not a netCDF variable";
/** Given to a variable that has a dimension's name without being its coordinate. */
export const CLASH_PREFIX = "_nc4_non_coord_";
