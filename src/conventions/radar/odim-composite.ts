// ODIM's images and composites, whose first row is the northern.

import { mean } from "d3-array";
import { textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { spanCoordinate } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { RADIANS } from "../../sphere/vector.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Locator } from "../core/locator.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { needsPositions, type PlacingRule } from "../core/placing.ts";
import { projectionOf } from "../crs/projection.ts";
import { finiteNumber, misfit, type Odim, odimOf } from "./odim.ts";
import { isScan } from "./odim-scan.ts";
import { isCrossSection } from "./odim-sections.ts";
import { cellCentres } from "./radar-axes.ts";

/** In cells. Writers round the corners. */
const CORNER_SLACK = 0.75;
/** In cells: how well the corners must fit to be taken for the centres of the corner cells. */
const CENTRE_SLACK = 0.1;
/** The projection may be in kilometres where xscale is in metres, or the reverse, or in degrees where that is in radians. */
const SCALE_UNITS = [1, 0.001, 1000, 1 / RADIANS];
/** A smaller xscale is in kilometres, degrees or radians. */
const MIN_METRES = 10;

/** The side panels of a maximum product lie beside the map, not on it. */
const isPanel = ({ product }: Odim): boolean => product === "HSP" || product === "VSP";

export const isCartesian = (odim: Odim): boolean =>
  /^(COMP|IMAGE|CVOL|PIC)$/.test(odim.object ?? "") || finiteNumber(odim.where, "xscale") !== undefined;

/** Axes from the lower left corner. They count cells where the scale is not known to be in metres. */
export function cartesianAxes(field: Draft, odim: Odim): Finding[] {
  const note = reason("rows: the first is at the top, as in all of ODIM's images");
  if (isPanel(odim) || field.image?.channelDim !== undefined) return [note];
  const scales = ["xscale", "yscale"].map((name) => finiteNumber(odim.where, name) ?? 0);
  const inMetres = scales.every((scale) => scale > MIN_METRES);
  const [xStep, yStep] = inMetres ? scales : [1, 1];
  const [yDim, xDim] = [field.shape.length - 2, field.shape.length - 1];
  const [rows, columns] = field.shape.slice(yDim);
  const units = inMetres ? "m" : "cells";
  const x = spanCoordinate("x", xDim, columns, cellCentres(0, xStep, columns), units);
  const y = spanCoordinate("y", yDim, rows, cellCentres(rows * yStep, -yStep, rows), units);
  return [
    note,
    { dim: xDim, coordinate: { ...x, title: "x from the left edge" } },
    { dim: yDim, coordinate: { ...y, title: "y from the lower edge" } },
  ];
}

interface Extent {
  /** The outer edge of the first cell. */
  edge: number;
  step: number;
  /** How many cells the corners and the scale disagree by. */
  discord: number;
  /** The corners are a cell too close for the scale. */
  centred: boolean;
}

/** `lows` and `highs` are what the corners give for the two edges of an axis. */
function extentOf(lows: number[], highs: number[], scale: number | undefined, cells: number): Extent {
  const [low, high] = [lows, highs].map((ends) => mean(ends) ?? Number.NaN);
  const step = (high - low) / cells;
  if (!(step > 0)) throw new DataError("the corners in where, such as LL_lon and UR_lat, are absent or frame no area");
  const gapAcross = (count: number): number =>
    scale ? Math.min(...SCALE_UNITS.map((unit) => Math.abs(scale * count * unit - (high - low)))) / step : 0;
  const cornerGap = Math.max(...[lows, highs].map((ends) => Math.max(...ends) - Math.min(...ends))) / step;
  if (!scale || gapAcross(cells - 1) > CENTRE_SLACK)
    return { edge: low, step, discord: Math.max(gapAcross(cells), cornerGap), centred: false };
  const spacing = (high - low) / (cells - 1);
  return { edge: low - spacing / 2, step: spacing, discord: cornerGap, centred: true };
}

function placementNotes(x: Extent, y: Extent): Note[] {
  const notes = [reason("positions: by where/projdef, between the corners that where gives")];
  if (x.centred || y.centred)
    notes.push(
      warning("the corners in where are a cell too close, so they are taken for the centres of the corner cells"),
    );
  const discord = Math.max(x.discord, y.discord);
  if (discord <= CORNER_SLACK) return notes;
  const text = `the corners in where disagree with projdef, xscale and yscale by ${discord.toFixed(1)} cells; the corners are used`;
  return [...notes, warning(text, "grid-mapping")];
}

function compositeLocator({ shape, dims }: Draft, { source, dataset }: Neighbours): Locator | undefined {
  const odim = odimOf(source, dataset);
  const projdef = odim && textOf(odim.where, "projdef");
  const hasOdimAxes = dims.slice(-2).every(({ coordinate }) => coordinate?.recipe);
  if (!odim || !projdef || !hasOdimAxes || isScan(odim) || isCrossSection(odim)) return undefined;
  const [rows, columns] = shape.slice(-2);
  const fault = misfit(odim, [rows, columns], ["ysize", "xsize"]);
  if (fault) throw new DataError(fault);
  // The corners tie the grid to WGS 84, so the projection's notes on its datum do not hold.
  const { project, locate } = projectionOf(projdef);
  if (!project) throw new DataError(`the projection of where/projdef is not supported: ${projdef}`);
  const edges = (axis: number, ...corners: string[]): number[] =>
    corners.flatMap((corner) => {
      const [longitude, latitude] = ["lon", "lat"].map((name) => finiteNumber(odim.where, `${corner}_${name}`));
      return longitude === undefined || latitude === undefined ? [] : [project(longitude, latitude)[axis]];
    });
  const x = extentOf(edges(0, "LL", "UL"), edges(0, "LR", "UR"), finiteNumber(odim.where, "xscale"), columns);
  const y = extentOf(edges(1, "LL", "LR"), edges(1, "UL", "UR"), finiteNumber(odim.where, "yscale"), rows);
  return {
    dims: [shape.length - 1, shape.length - 2],
    notes: placementNotes(x, y),
    locate: (column, row) => locate(x.edge + (column + 0.5) * x.step, y.edge + (rows - row - 0.5) * y.step),
  };
}

export const placeComposite: PlacingRule = (field, neighbours) =>
  needsPositions(field, neighbours) ? { locator: compositeLocator(field, neighbours) } : {};
