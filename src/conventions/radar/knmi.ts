// The images of KNMI's own HDF5 format, such as its radar composites.

import { type Attributed, numberAttribute, numberOf, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { reason } from "../../model/note.ts";
import { childPath, parentPath } from "../../model/path.ts";
import type { Dataset, Source } from "../../model/source.ts";
import type { Draft, Finding } from "../core/findings.ts";
import { needsPositions, type PlacingRule } from "../core/placing.ts";
import { completed } from "../crs/completed.ts";
import { crsOfProjString } from "../crs/proj-string.ts";
import { projectionFor } from "../crs/projection.ts";
import { leftAsStored } from "../variable/packing.ts";
import { type Restated, standingFor, withAttributes, withNote, withPacking } from "../variable/restated.ts";

const FORMULA = /^GEO=([-+]?[\d.]+(?:e[-+]?\d+)?)\*PV\+?([-+]?[\d.]+(?:e[-+]?\d+)?)?$/i;
const MARKERS = ["calibration_missing_data", "calibration_out_of_image"];
const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
/** An Earth of a smaller radius is measured in kilometres. */
const LEAST_METRES = 1e5;

const groupAt = (source: Source, path: string): Attributed =>
  source.entry(path)?.kind === "group" ? source.describe(path) : { attributes: [] };

export const isKnmiImage = (source: Source, { path, shape }: Dataset): boolean =>
  /^\/image\d+\/image_data$/.test(path) && shape?.length === 2 && source.entry("/geographic")?.kind === "group";

export function knmiScaling(dataset: Restated, source: Source): Restated | undefined {
  if (!isKnmiImage(source, dataset)) return undefined;
  const calibration = groupAt(source, childPath(parentPath(dataset.path), "calibration"));
  const markers = new Set(MARKERS.flatMap((name) => numberOf(calibration, name) ?? []));
  const missing = standingFor(MARKERS.join(" and "), numberAttribute("missing_value", ...markers));
  const note = reason("values: KNMI marks the missing ones in the group calibration");
  const marked = withAttributes(dataset, markers.size ? [missing] : [], note);
  const formula = textOf(calibration, "calibration_formulas");
  if (!formula) return marked;
  const [, scale, offset = "0"] = FORMULA.exec(formula.replace(/\s/g, "")) ?? [];
  return Number(scale) && Number.isFinite(Number(offset))
    ? withPacking(marked, Number(scale), Number(offset), "calibration_formulas")
    : withNote(marked, leftAsStored(dataset.path, `its calibration, ${formula}, is not understood`));
}

/** From such as 04-NOV-2020;11:00:00.000. */
function instantIn(group: Attributed, name: string): string[] {
  const [, day, month = "", year, time] =
    /^(\d\d)-(\w{3})-(\d{4});(\d\d:\d\d:\d\d)/.exec(textOf(group, name) ?? "") ?? [];
  const number = MONTHS.indexOf(month.toUpperCase()) + 1;
  return number ? [`${year}-${String(number).padStart(2, "0")}-${day}T${time}Z`] : [];
}

/** Each image of a forecast has its own time. */
export function knmiFindings({ image }: Draft, source: Source, { path }: Dataset): Finding[] {
  const [own, overview] = [parentPath(path), "/overview"].map((group) => groupAt(source, group));
  const valid = instantIn(own, "image_datetime_valid");
  const whole = ["start", "end"].flatMap((end) => instantIn(overview, `product_datetime_${end}`));
  const period = [...new Set(valid.length ? valid : whole)];
  const name = textOf(own, "image_geo_parameter");
  return [
    { facts: { image: { ...image, topDown: true }, ...(name && { name }), ...(period.length && { period }) } },
    ...(period.length ? [reason(`time: ${period.join(" to ")}, by KNMI's attributes`)] : []),
  ];
}

export const placeKnmiImage: PlacingRule = (field, neighbours) => {
  const { source, dataset } = neighbours;
  if (!isKnmiImage(source, dataset) || !needsPositions(field, neighbours)) return {};
  const grid = groupAt(source, "/geographic");
  const text = textOf(groupAt(source, "/geographic/map_projection"), "projection_proj4_params");
  if (!text) return {};
  const [left, top, width, height, rows, columns] = [
    ...["column_offset", "row_offset", "pixel_size_x", "pixel_size_y"],
    ...["number_rows", "number_columns"],
  ].map((name) => numberOf(grid, `geo_${name}`) ?? Number.NaN);
  if (!(width && height && Number.isFinite(left + top)) || String([rows, columns]) !== String(field.shape))
    throw new DataError(`the offsets, pixel sizes and counts in /geographic do not describe ${field.path}`);
  if ((textOf(grid, "geo_pixel_def") ?? "LU") !== "LU" || (textOf(grid, "geo_dim_pixel") ?? "KM,KM") !== "KM,KM")
    throw new DataError("/geographic is understood only with geo_pixel_def LU and geo_dim_pixel KM,KM");
  const stated = crsOfProjString(text);
  const toMetres = (length: number): number => (length < LEAST_METRES ? 1000 * length : length);
  const { locate, notes } = projectionFor(
    completed({ ...stated, figure: stated.figure && [toMetres(stated.figure[0]), toMetres(stated.figure[1])] }),
  );
  return {
    locator: {
      dims: [1, 0],
      notes: [reason("positions: by the projection, offsets and pixel sizes in /geographic"), ...notes],
      locate: (column, row) => locate(1000 * width * (left + column + 0.5), 1000 * height * (top + row + 0.5)),
    },
  };
};
