/** The files that Isopleth opens, for its dialog and for the installers. */
export const FILE_TYPES = [
  {
    name: "HDF5 file",
    mimeType: "application/x-hdf5",
    extensions: ["h5", "hdf5", "he5", "nxs", "nx5"],
    magic: ["\\211HDF\\r\\n\\032\\n"],
  },
  {
    name: "NetCDF file",
    mimeType: "application/x-netcdf",
    extensions: ["nc", "nc4"],
    magic: ["CDF\\001", "CDF\\002", "CDF\\005"],
  },
  {
    name: "CDF file",
    mimeType: "application/x-cdf",
    extensions: ["cdf"],
    magic: ["\\315\\363\\000\\001", "\\315\\362\\140\\002", "\\000\\000\\377\\377\\000\\000\\377\\377"],
  },
  { name: "Isopleth view", mimeType: "application/x-isopleth-view", extensions: ["isoview"], magic: [] },
];
