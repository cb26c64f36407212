// Small files of each convention, from a few random numbers. Each maker returns its file's format and content, and its fields.

import { writerOf } from "../../src/formats/writers.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { product } from "../../src/model/selection.ts";
import { datasetOf, QUIET } from "./content.js";
import { upTo } from "./files.js";

const TEXT = { class: "string" };
const FLOAT_FILL = 15 * 2 ** 119;

/** Texts, doubles and lists of those; `[type, ...values]` for another type. */
export const attributesOf = (facts) =>
  Object.entries(facts).map(([name, given]) => {
    const values = [given].flat();
    if (typeof values[0] === "object") return { name, type: values[0], values: values.slice(1) };
    return { name, type: typeof values[0] === "string" ? TEXT : float(8), values };
  });

/** `dims` maps names to sizes, or lists sizes. `fill` gives each element from its position. */
export function array(path, dims, fill, facts = {}, type = float(8)) {
  const shape = Object.values(dims);
  const named = Object.keys(dims).map((name) => {
    if (Array.isArray(dims)) return {};
    return name === "record" ? { record: true, unlimited: true } : { name };
  });
  const values = Array.isArray(fill) ? fill : upTo(product(shape)).map(fill);
  return datasetOf(path, type, shape, values, { dims: named, attributes: attributesOf(facts) });
}

export async function writeFile(path, { format, groups = {}, datasets }) {
  const all = Object.entries({ "/": {}, ...groups }).map(([at, facts]) => ({
    path: at,
    attributes: attributesOf(facts),
    dimensions: [],
  }));
  const write = await writerOf(format)({ groups: all, datasets, links: [], unwritable: [], whole: true }, QUIET);
  await write(path);
  return path;
}

const counting = (i) => i + 1;

function cf([time, y, x], shift) {
  return {
    format: "netcdf-classic",
    fields: ["/packed", "/gappy", "/time_bnds"],
    datasets: [
      array("/time", { time }, (i) => 30 * i + shift, {
        units: "days since 2000-01-01",
        calendar: "360_day",
        bounds: "time_bnds",
      }),
      array("/time_bnds", { time, nv: 2 }, (i) => 30 * Math.ceil(i / 2) + shift - 15),
      array("/y", { y }, (i) => 1e5 * (i - shift), { units: "m", standard_name: "projection_y_coordinate" }),
      array("/x", { x }, (i) => 2e5 * i, { units: "m", standard_name: "projection_x_coordinate" }),
      array("/height", {}, [2], { units: "m" }),
      array("/crs", {}, [0], {
        grid_mapping_name: "lambert_conformal_conic",
        standard_parallel: [30, 60],
        longitude_of_central_meridian: shift,
        latitude_of_projection_origin: 45,
        earth_radius: 6_371_000,
      }),
      array(
        "/packed",
        { time, y, x },
        (i) => ((i * 37) % 256) - 128,
        {
          _Unsigned: "true",
          scale_factor: 0.5,
          grid_mapping: "crs",
          coordinates: "height",
          valid_max: [integer(1), -6],
        },
        integer(1),
      ),
      array("/gappy", { time, y, x }, (i) => (i % 3 ? i : FLOAT_FILL), { grid_mapping: "crs" }, float(4)),
    ],
  };
}

function swath([level, y, x], shift) {
  return {
    format: "netcdf4",
    groups: { "/geo": {}, "/data": {} },
    fields: ["/data/v"],
    datasets: [
      array("/geo/lon", { y, x }, (i) => shift + i, { units: "degrees_east" }),
      array("/geo/lat", { y, x }, (i) => 10 + i / 2, { units: "degrees_north" }),
      array("/data/level", { level }, (i) => 1000 - 100 * i, { units: "hPa" }),
      array("/data/v", { level, y, x }, counting, { coordinates: "/geo/lon /geo/lat" }),
    ],
  };
}

function plain([y, x], shift) {
  return {
    format: "hdf5",
    fields: ["/counts", "/floats"],
    datasets: [
      array("/lat", [y], (i) => i + shift, { units: "degrees_north" }),
      array("/lon", [x], (i) => 2 * i, { units: "degrees_east" }),
      array("/counts", [y, x], (i) => (i % 2 ? i : -32_767), {}, integer(2)),
      array("/floats", [y, x], (i) => [i, FLOAT_FILL, Math.fround(-1e30)][i % 3], {}, float(4)),
    ],
  };
}

function istp([record, energy, angle], shift) {
  const limits = { VALIDMIN: upTo(angle).map(() => 0), VALIDMAX: upTo(angle).map((i) => 10 + 15 * i) };
  return {
    format: "cdf3",
    fields: ["/flux"],
    datasets: [
      array("/Epoch", { record }, (i) => 6.3e13 + 1000 * (i + shift), {}, { class: "time", kind: "epoch" }),
      array("/energy", { record, energy }, (i) => 10 * (i + 1), { DEPEND_0: "Epoch", UNITS: "eV" }),
      array("/pitch", [angle], (i) => 20 * i, { UNITS: "degrees" }),
      array("/spread", { record, energy, angle }, (i) => i / 10, { DEPEND_0: "Epoch" }),
      array("/flux", { record, energy, angle }, (i) => (i % 5 ? i : -1e31), {
        DEPEND_0: "Epoch",
        DEPEND_1: "energy",
        DEPEND_2: "pitch",
        DELTA_PLUS_VAR: "spread",
        DELTA_MINUS_VAR: "spread",
        FILLVAL: -1e31,
        ...limits,
      }),
    ],
  };
}

function nexus([energy, y, x], shift) {
  return {
    format: "hdf5",
    groups: {
      "/entry": { NX_class: "NXentry" },
      "/entry/data": { NX_class: "NXdata", signal: "counts", axes: ["energy", "y", "x"] },
    },
    fields: ["/entry/data/counts"],
    datasets: [
      array("/entry/data/energy", [energy + 1], (i) => i * i + shift, { units: "keV" }),
      array("/entry/data/y", [y], (i) => 100 + i, { units: "mm" }),
      array("/entry/data/x", [x], (i) => -i, { units: "mm" }),
      array("/entry/data/counts", [energy, y, x], counting),
      array("/entry/data/counts_errors", [energy, y, x], Math.sqrt),
    ],
  };
}

function wcs([planes, y, x], shift) {
  const matrix = [
    { CDELT1: -0.5, CDELT2: 0.25, CROTA2: 20 },
    { CD1_1: -0.4, CD1_2: 0.1, CD2_1: 0.2, CD2_2: 0.3, CD3_3: 1e6 },
    { CDELT1: -0.5, CDELT2: 0.25, PC1_2: 0.3, PC2_1: -0.2 },
  ][shift % 3];
  const keywords = {
    CTYPE1: "RA---TAN",
    CTYPE2: "DEC--TAN",
    CTYPE3: "FREQ",
    CRVAL1: 80,
    CRVAL2: 10 * shift,
    CRVAL3: 1e9,
    CDELT3: 1e6,
    CRPIX1: 2,
    CRPIX2: 1.5,
    CRPIX3: 1,
    ...matrix,
  };
  return {
    format: "hdf5",
    groups: { "/sky": shift % 2 ? keywords : {} },
    fields: ["/sky/cube"],
    datasets: [array("/sky/cube", [planes, y, x], counting, shift % 2 ? {} : keywords)],
  };
}

function healpix([bands], shift) {
  return {
    format: "hdf5",
    groups: { "/maps": { NSIDE: 2, ORDERING: shift % 2 ? "RING" : "NESTED", COORDSYS: "G" } },
    fields: ["/maps/map"],
    datasets: [array("/maps/map", [bands, 48], counting)],
  };
}

function odim([rays, gates], shift) {
  return {
    format: "hdf5",
    groups: {
      "/": { Conventions: "ODIM_H5/V2_2" },
      "/what": { object: "SCAN" },
      "/where": { lat: 50, lon: 4, height: 100 },
      "/dataset1": {},
      "/dataset1/where": { elangle: 0.5 + shift, rscale: 500, rstart: shift, nbins: gates, nrays: rays },
      "/dataset1/data1": {},
      "/dataset1/data1/what": { quantity: "DBZH", gain: 0.5, offset: -32, nodata: 127, undetect: 0 },
    },
    fields: ["/dataset1/data1/data"],
    datasets: [
      array("/dataset1/data1/data", [rays, gates], (i) => [127, 83, 0, i][i % 4], { CLASS: "IMAGE" }, integer(2)),
    ],
  };
}

function cfRadial([sweep, rays, range], shift) {
  const time = sweep * rays;
  return {
    format: "netcdf-classic",
    fields: ["/DBZH"],
    datasets: [
      array("/time", { time }, (i) => i + shift, { units: "seconds since 2020-01-01" }),
      array("/range", { range }, (i) => 250 * i + 125, { units: "m" }),
      array("/azimuth", { time }, (i) => (360 * (i % rays)) / rays, { units: "degrees" }),
      array("/elevation", { time }, (i) => Math.floor(i / rays) + 0.5, { units: "degrees" }),
      array("/fixed_angle", { sweep }, (i) => i + 0.5),
      array("/sweep_start_ray_index", { sweep }, (i) => i * rays, {}, integer(4)),
      array("/sweep_end_ray_index", { sweep }, (i) => (i + 1) * rays - 1, {}, integer(4)),
      array("/DBZH", { time, range }, counting),
    ],
  };
}

function healpixMapping([time], shift) {
  const indexing_scheme = shift % 2 ? "ring" : "nested";
  return {
    format: "netcdf-classic",
    fields: ["/map"],
    datasets: [
      array("/crs", {}, [0], { grid_mapping_name: "healpix", refinement_level: 1, indexing_scheme }),
      array("/map", { time, cell: 48 }, counting, { grid_mapping: "crs" }),
    ],
  };
}

function nwb([samples, channels], shift) {
  const factors = array("/series/channel_conversion", [channels], (i) => 1 + i * (shift % 2));
  return {
    format: "hdf5",
    groups: { "/series": { neurodata_type: "ElectricalSeries" } },
    fields: ["/series/data"],
    datasets: [
      array("/series/data", [samples, channels], counting, { conversion: 0.25, offset: 2, unit: "volts" }, integer(2)),
      array("/series/starting_time", [], [shift], { rate: 4, unit: "seconds" }),
      factors,
    ],
  };
}

export const CONVENTIONS = { cf, swath, plain, istp, nexus, nwb, wcs, healpix, healpixMapping, odim, cfRadial };
