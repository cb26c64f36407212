import type { Format } from "../read/format.ts";
import { findHdf5Signature, HDF5_SIGNATURE } from "./structures/signature.ts";

export const HDF5: Format = {
  name: "hdf5",
  title: "HDF5",
  signatures: [HDF5_SIGNATURE],
  recognises: (file) => findHdf5Signature(file) !== undefined,
  open: async (file) => (await import("./hdf5-source.ts")).Hdf5Source.open(file),
};
