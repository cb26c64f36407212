// The same few features, in each of CF's layouts.

import { integer } from "../../src/model/data-type.ts";
import { array, writeFile } from "./conventions.js";
import { scratch, upTo } from "./files.js";

export const UNITS = {
  lon: { units: "degrees_east" },
  lat: { units: "degrees_north" },
  time: { units: "days since 2020-01-01" },
  z: { units: "m", positive: "down" },
  temp: { units: "degC", coordinates: "time lat lon z" },
};

let files = 0;
export const writeFeatures = (featureType, datasets) =>
  writeFile(scratch(`features-${files++}.nc`), {
    format: "netcdf4",
    groups: { "/": featureType ? { featureType } : {} },
    datasets,
  });

export const variable = (name, dims, values, more = {}) => array(`/${name}`, dims, values, { ...UNITS[name], ...more });
export const integers = (name, dims, values, facts) => array(`/${name}`, dims, values, facts, integer(4));
export const names = (dims, values, cf_role) => array("/name", dims, values, { cf_role }, { class: "string" });

const ROLES = { timeSeries: "timeseries_id", trajectory: "trajectory_id", profile: "profile_id" };

/** A feature has a `name`, numbers that hold for all its samples, and lists with one for each. */
export function writeLayout(type, layout, features) {
  const keys = Object.keys(features[0]).filter((key) => key !== "name");
  const [ofSamples, ofFeatures] = [true, false].map((is) =>
    keys.filter((key) => Array.isArray(features[0][key]) === is),
  );
  const counts = features.map(({ temp }) => temp.length);
  const [feature, width] = [features.length, Math.max(...counts)];
  const byFeature = features.flatMap((_, row) => upTo(width).map((column) => [row, column]));
  const byColumn = byFeature.toSorted((a, b) => a[1] - b[1]);
  const exists = ([row, column]) => column < counts[row];
  const [cells, dims] = {
    incomplete: [byFeature, { feature, obs: width }],
    transposed: [byColumn, { obs: width, feature }],
    contiguous: [byFeature.filter(exists)],
    indexed: [byColumn.filter(exists)],
  }[layout];
  const along = dims ?? { obs: cells.length };
  const coordinates = keys.filter((key) => key !== "temp").join(" ");
  const valuesOf = (key) => cells.map(([row, column]) => features[row][key][column] ?? Number.NaN);
  const ties = {
    contiguous: [integers("row_size", { feature }, counts, { sample_dimension: "obs" })],
    indexed: [
      integers(
        "owner",
        along,
        cells.map(([row]) => row),
        { instance_dimension: "feature" },
      ),
    ],
  };
  return writeFeatures(type, [
    names(
      { feature },
      features.map(({ name }) => name),
      ROLES[type],
    ),
    ...(ties[layout] ?? []),
    ...ofFeatures.map((key) =>
      variable(
        key,
        { feature },
        features.map((one) => one[key]),
      ),
    ),
    ...ofSamples.map((key) => variable(key, along, valuesOf(key), key === "temp" ? { coordinates } : {})),
  ]);
}
