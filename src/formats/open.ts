import { DataError } from "../model/errors.ts";
import type { FormatName, Source } from "../model/source.ts";
import { openCdf } from "./cdf/cdf-source.ts";
import { detectContainer } from "./detect.ts";
import { Hdf5Source } from "./hdf5/hdf5-source.ts";
import { InputFile } from "./io/input-file.ts";
import { openClassic } from "./netcdf/classic-source.ts";
import { isNetcdf4, Netcdf4Source } from "./netcdf/netcdf4-source.ts";

const TITLES: Record<FormatName, string> = { hdf5: "HDF5", netcdf: "classic NetCDF", cdf: "CDF" };

async function openAs(file: InputFile, as: FormatName | undefined): Promise<Source> {
  const container = detectContainer(file);
  if (as && as !== container && !(as === "netcdf" && container === "hdf5"))
    throw new DataError(`it cannot be read as ${as}: its content is ${TITLES[container]}`);
  if (container === "netcdf") return openClassic(file);
  if (container === "cdf") return openCdf(file);
  const source = await Hdf5Source.open(file);
  return (as ? as === "netcdf" : isNetcdf4(source)) ? new Netcdf4Source(source) : source;
}

/** Opens a file read-only. Its format is found from its content, unless `as` names it. */
export async function openSource(path: string, as?: FormatName): Promise<Source> {
  const file = new InputFile(path);
  try {
    return await openAs(file, as);
  } catch (error) {
    file.close();
    throw error;
  }
}
