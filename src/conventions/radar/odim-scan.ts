import { median } from "d3-array";
import { attribute, numbersIn, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { type Coordinate, spanCoordinate } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { whole } from "../../model/selection.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import { UNIX_SECONDS } from "../../time/cf-time.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { finiteNumber, misfit, type Odim, unitsDoubt, versionDoubts, versionOf } from "./odim.ts";
import { SI_VERSION } from "./odim-quantities.ts";
import { asHeight, cellCentres, pointsUp, sweepLabel } from "./radar-axes.ts";
import { sited, siteNotes } from "./site.ts";

/** Degrees. A scan that is not called a sector is a full turn where it is wider than this, or its rays would be narrower. */
const [WIDEST_SECTOR, NARROWEST_RAY] = [350, 0.1];
/** Metres. A radar that is blind farther out than this is less likely than a writer who mistook the units. */
const FARTHEST_START = 20_000;
/** Metres. No radar sees this near, so the writer more likely kept to kilometres. */
const NEAREST_START = 10;

const turnBetween = (from: number, to: number): number => wrapDegrees(to - from, -180);

function tilts({ object, product, where }: Odim): boolean {
  if (object === "ELEV" || object === "XSEC" || product === "RHI") return true;
  return Boolean(attribute(where, "az_angle", "azangle")) && !attribute(where, "elangle");
}

export const isScan = (odim: Odim): boolean =>
  /^(PVOL|SCAN|AZIM|ELEV|RAY)$/.test(odim.object ?? "") ||
  (Boolean(attribute(odim.where, "rscale")) && !attribute(odim.where, "xscale"));

/** The angle that the antenna kept while the other changed. */
export function fixedAngleOf(odim: Odim): number | undefined {
  if (!isScan(odim)) return undefined;
  return tilts(odim) ? finiteNumber(odim.where, "az_angle", "azangle") : finiteNumber(odim.where, "elangle");
}

/** Each ray's angle, or only the first and the last where they are evenly spaced. */
type Angles = { by: string; doubt?: string } & ({ each: number[] } | { ends: number[] });

function midway(starts: number[], stops: number[]): number[] {
  const usual = median(starts.slice(1), (start, i) => turnBetween(starts[i], start)) ?? 0;
  return starts.map((start, i) => start + (stops.length === starts.length ? turnBetween(start, stops[i]) : usual) / 2);
}

/** The ways in which a file may list its rays' angles, from the best. */
function listedAngles(odim: Odim): { by: string; each: number[] }[] {
  const { how, where } = odim;
  const list = (name: string, node = how): number[] => numbersIn(attribute(node, name)).map(Number);
  const between = (axis: string) => ({
    by: `how/start${axis}A and stop${axis}A`,
    each: midway(list(`start${axis}A`), list(`stop${axis}A`)),
  });
  if (tilts(odim))
    return [
      between("el"),
      { by: "how/elangles", each: list("elangles") },
      { by: "where/angles", each: list("angles", where) },
    ];
  // Version 2.0 writes "start:stop,start:stop".
  const pairs = [...(textOf(how, "azangles") ?? "").matchAll(/([^\s,:]+):([^\s,:]+)/g)];
  const [starts, stops] = [1, 2].map((end) => pairs.map((pair) => Number(pair[end])));
  return [between("az"), { by: "how/azangles", each: midway(starts, stops) }];
}

function evenElevations({ where }: Odim, rays: number): Angles {
  const [start, stop] = [finiteNumber(where, "startel"), finiteNumber(where, "stopel")];
  if (start === undefined || stop === undefined)
    throw new DataError("the RHI gives no elevations: it has neither how/startelA, how/elangles nor where/startel");
  return { by: "where/startel and stopel", ends: cellCentres(start, turnBetween(start, stop) / rays, rays) };
}

/** Rays are stored clockwise from north, wherever the antenna began: a1gate tells only of time. */
function evenAzimuths({ where, how, object, product }: Odim, rays: number): Angles {
  const [start, stop] = [finiteNumber(where, "startaz"), finiteNumber(where, "stopaz")];
  const isSector = object === "AZIM" || product === "AZIM";
  if (start !== undefined && stop !== undefined) {
    const width = wrapDegrees(stop - start) || 360;
    const sector = { by: "where/startaz and stopaz", ends: cellCentres(start, width / rays, rays) };
    if (isSector) return sector;
    // Some writers put there the azimuths at which a full turn began and ended.
    const doubt = `where/startaz and stopaz are taken to bound a sector, but ${rays} rays may be a full turn`;
    if (width <= WIDEST_SECTOR && width / rays >= NARROWEST_RAY) return rays % 360 ? sector : { ...sector, doubt };
  }
  if (isSector || object === "RAY")
    throw new DataError("the sector has neither how/startazA nor where/startaz and stopaz");
  const offset = finiteNumber(how, "astart");
  const by = offset === undefined ? "ODIM's order, clockwise from north" : "how/astart";
  return { by, ends: cellCentres(offset ?? 0, 360 / rays, rays) };
}

/** Some writers fill the lists with zeros. */
const varies = (angles: number[]): boolean => angles.length === 1 || angles.some((angle) => angle !== angles[0]);

function angleOf(odim: Odim, rays: number): Coordinate {
  const name = tilts(odim) ? "elevation" : "azimuth";
  const lists = listedAngles(odim).filter(({ each }) => each.length);
  const sound = lists.find(({ each }) => each.length === rays && each.every(Number.isFinite) && varies(each));
  const angles: Angles = sound ?? (tilts(odim) ? evenElevations : evenAzimuths)(odim, rays);
  const notes = [reason(`${name}: by ${angles.by}`)];
  if (angles.doubt) notes.push(warning(angles.doubt));
  if (!sound && lists.length)
    notes.push(warning(`${lists[0].by} give no angle for each of ${rays} rays, which are taken to be evenly spaced`));
  if ("ends" in angles) return { ...spanCoordinate(name, 0, rays, angles.ends, "degrees"), notes };
  const values = angles.each.map((angle) => wrapDegrees(angle, tilts(odim) ? -90 : 0));
  return { ...spanCoordinate(name, 0, rays, [], "degrees"), recipe: { by: "listed", values }, notes };
}

function startDoubts(odim: Odim, stated: number | undefined, units: string): Note[] {
  if (stated === undefined)
    return [warning("there is no where/rstart, so the first bin is taken to start at the radar")];
  if (!stated) return [];
  const unlikely = units === "km" ? 1000 * stated > FARTHEST_START : Math.abs(stated) < NEAREST_START;
  if (!unlikely) return versionDoubts(odim, "where/rstart", units);
  return [unitsDoubt(odim, `where/rstart, ${stated},`, units)];
}

function rangeOf(odim: Odim, bins: number): Coordinate {
  const [step = 0, start] = [finiteNumber(odim.where, "rscale"), finiteNumber(odim.where, "rstart")];
  if (step <= 0) throw new DataError("where/rscale gives no length for the range bins");
  const [units, metres] = versionOf(odim) >= SI_VERSION ? ["m", 1] : ["km", 1000];
  return {
    ...spanCoordinate("range", 1, bins, cellCentres(metres * (start ?? 0), step, bins), "m"),
    notes: [reason(`range: by where/rscale, and where/rstart in ${units}`), ...startDoubts(odim, start, units)],
  };
}

/** Each ray's time, as `how` lists it, else evenly through the scan from the ray `a1gate`. */
function rayTimes({ how, where }: Odim, period: string[], rays: number): Coordinate | undefined {
  const [starts, stops] = ["startazT", "stopazT"].map((name) => numbersIn(attribute(how, name)).map(Number));
  const [from, to] = period.map((instant) => Date.parse(instant) / 1000);
  const first = finiteNumber(where, "a1gate") ?? 0;
  const isListed = starts.length === rays && varies(starts);
  if (!isListed && !(to > from)) return undefined;
  const values = Array.from({ length: rays }, (_, ray) =>
    isListed
      ? (starts[ray] + (stops[ray] ?? starts[ray])) / 2
      : from + ((to - from) * (((ray - first + rays) % rays) + 0.5)) / rays,
  );
  const by = isListed ? "how/startazT" : "the scan's start and end, from the ray where/a1gate";
  const span = spanCoordinate("time", 0, rays, [], "seconds since 1970-01-01 00:00:00");
  const recipe = { by: "listed", values, time: UNIX_SECONDS } as const;
  return { ...span, role: "time", time: UNIX_SECONDS, recipe, notes: [reason(`time of the rays: by ${by}`)] };
}

export async function scanAxes(field: Draft, odim: Odim, neighbours: Neighbours, period: string[]): Promise<Finding[]> {
  const fault = misfit(odim, field.shape, ["nrays", "nbins"]);
  if (fault) throw new DataError(fault);
  const [rays, bins] = field.shape;
  const { notes: angleNotes = [], ...angle } = angleOf(odim, rays);
  const { notes: rangeNotes = [], ...range } = rangeOf(odim, bins);
  const compass = !tilts(odim);
  const fixed = fixedAngleOf(odim);
  if (compass && fixed !== undefined && pointsUp(fixed))
    return [
      { dim: 0, coordinate: rayTimes(odim, period, rays) ?? { ...angle, notes: angleNotes } },
      { dim: 1, coordinate: asHeight(range) },
      { facts: { display: "spectrogram" } },
      reason(`rays: a record over height, since where/elangle is ${fixed}`),
      ...rangeNotes,
    ];
  const sweep = { rays: whole(rays), label: sweepLabel(compass, fixed, 0), angle, compass };
  const sweeps = [await sited(neighbours, sweep, range, fixed === undefined ? [] : [fixed])];
  return [
    { dim: 0, coordinate: angle },
    { dim: 1, coordinate: range },
    { facts: { sweeps } },
    ...angleNotes,
    ...rangeNotes,
    ...siteNotes(sweeps),
  ];
}
