// Reads what a field's terms need, and gathers the picks that they make.

import { listed, type Roll, type Run, runAlong, runOfLabels } from "../../by-value/along.ts";
import { type Axis, axisOf, numberIn } from "../../by-value/axis.ts";
import { type Describers, runOfDimension } from "../../by-value/dimension.ts";
import { valueAt } from "../../by-value/mesh-place.ts";
import { type Place, placeText, sampleNear } from "../../by-value/places.ts";
import { type Term, termText } from "../../by-value/terms.ts";
import { draftField } from "../../conventions/field.ts";
import { openVariable } from "../../conventions/open.ts";
import { rowData, rowShape } from "../../conventions/variable/picked-data.ts";
import { type Pick, pickRange } from "../../model/address.ts";
import { datumText } from "../../model/datum.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, coordinatesOf, type Field, inDegrees, type Positions } from "../../model/field.ts";
import { broadcast, countsOf, indicesAt, product, single, whole } from "../../model/selection.ts";
import type { Source } from "../../model/source.ts";
import { beforeNul } from "../../model/text.ts";
import type { FloatArray } from "../../model/values.ts";
import { facePixelAt, pixelIndex } from "../../sphere/healpix.ts";
import { unitVector } from "../../sphere/vector.ts";
import { openNumbers } from "../open.ts";

const MAX_POSITIONS = 2 ** 26;
/** These serve whatever the file calls its coordinates. */
const ROLE_NAMES = new Map([
  ["lon", "longitude"],
  ["longitude", "longitude"],
  ["lat", "latitude"],
  ["latitude", "latitude"],
  ["time", "time"],
]);

/** What a name stands for. A `side` is x or y of a place that takes both. */
type Named = { dim: number; labels?: string } | { coordinate: Coordinate } | { side: number };

/** A range of longitudes that is one run only once they are rolled. */
export interface Seam {
  dim: number;
  roll: Roll;
  term: string;
}

/** A flat position over some dimensions. Without `near`, its cell holds the place. */
interface Located {
  dims: number[];
  position: number;
  near?: Place;
}

const isWholeHealpix = ({ geometry, healpix }: Field): boolean =>
  geometry.kind === "healpix" && Boolean(healpix?.stated) && !healpix?.indices;

const lastName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export class Chooser implements Describers {
  readonly picks: Pick[];
  /** The samples that each term has chosen, in words. */
  readonly chosen = new Map<string, string>();
  seam?: Seam;
  private readonly choosers = new Map<number, string>();
  /** Positions that are no dimension's own. */
  private readonly scattered: Positions | undefined;
  private readonly geographic: boolean;

  constructor(
    private readonly source: Source,
    private readonly field: Field,
  ) {
    this.picks = field.shape.map((size) => pickRange(whole(size)));
    const { cellPositions, positions, dims } = field.geometry;
    this.geographic = field.geometry.geographic || isWholeHealpix(field);
    const areAxes = dims.length === 2 && !field.topology && positions?.every((each) => each.dims.length === 1);
    this.scattered = cellPositions ?? (areAxes || !dims.length ? undefined : positions);
  }

  /** A coordinate over several dimensions comes after the terms that may hold the others. */
  async choose(terms: Term[]): Promise<void> {
    const all = terms.map((term) => ({ term, named: this.named(term.name) }));
    const rank = ({ named }: (typeof all)[number]): number =>
      ("dim" in named ? this.field.dims[named.dim].coordinate : "coordinate" in named ? named.coordinate : undefined)
        ?.dims.length ?? 0;
    const isLate = (each: (typeof all)[number]): boolean => rank(each) > 1;
    const sides = all.flatMap(({ term, named }) => ("side" in named ? [{ term, side: named.side }] : []));
    for (const { term, named } of all.filter((each) => !isLate(each))) await this.along(term, named);
    if (sides.length) await this.atPlace(sides.toSorted((a, b) => a.side - b.side));
    for (const { term, named } of all.filter(isLate)) await this.along(term, named);
  }

  async axis(coordinate: Coordinate): Promise<Axis> {
    const open = coordinate.dims.filter((dim) => !this.picks[dim].dropped);
    if (open.length > 1)
      throw new DataError(
        `${coordinate.name} varies along ${this.namesOf(open)}; give a value for all but one of those`,
      );
    const { bounds } = coordinate;
    const edges =
      bounds && (await unlessFaulty(async () => (await openVariable(this.source, { path: bounds })).numbers()));
    return axisOf(coordinate, await this.numbers(coordinate), edges || undefined);
  }

  async labels(path: string): Promise<string[]> {
    const variable = await openVariable(this.source, { path });
    const shape = rowShape(variable);
    const selection = shape.map((size, dim) => (dim === shape.length - 1 ? whole(size) : single(0)));
    return (await rowData(variable, selection)).map((label) => beforeNul(datumText(label)).trim());
  }

  private namesOf(dims: number[]): string {
    return dims.map((dim) => this.field.dims[dim].name).join(" and ");
  }

  private named(name: string): Named {
    const { field, scattered } = this;
    const coordinates = coordinatesOf(field);
    const dim = field.dims.findIndex((dimension) => dimension.name === name);
    if (field.dims.findLastIndex((dimension) => dimension.name === name) !== dim)
      throw new DataError(`${field.path} has two dimensions named ${name}; give an index`);
    const role = ROLE_NAMES.get(name.toLowerCase());
    const isPlaced = Boolean(scattered ?? field.topology) || isWholeHealpix(field);
    const spelt = coordinates.find((each) => each.name.trim() === name);
    const side = scattered?.findIndex((each) => each.name.trim() === name) ?? -1;
    // A curvilinear grid's dimensions may be called lon and lat, and have no coordinates of their own.
    const isOwn = dim >= 0 && (field.dims[dim].coordinate?.dims.length === 1 || !role || role === "time");
    if (side >= 0 && !isOwn) return { side };
    if (isOwn && (field.dims[dim].coordinate || field.dims[dim].labels || !spelt)) return { dim };
    if (spelt) return { coordinate: spelt };
    const labelled = field.dims.findIndex(({ labels }) => labels && lastName(labels) === name);
    if (labelled >= 0) return { dim: labelled, labels: field.dims[labelled].labels };
    const sideNames = this.geographic ? ["longitude", "latitude"] : ["x", "y"];
    if (isPlaced && sideNames.includes(role ?? name)) return { side: sideNames.indexOf(role ?? name) };
    const coordinate = role && coordinates.find((each) => each.role === role);
    if (coordinate) return { coordinate };
    if (dim >= 0) return { dim };
    const names = [
      ...field.dims.flatMap(({ name, labels }) => (labels ? [name, lastName(labels)] : [name])),
      ...coordinates.map((each) => each.name.trim()),
      ...(isPlaced ? (this.geographic ? ["lon", "lat"] : sideNames) : []),
    ];
    throw new DataError(
      `${field.path} has no dimension or coordinate ${name}; it has ${listed([...new Set(names)]) || "none"}`,
    );
  }

  /** Along the dimensions that are not held, by an earlier term or by `held`. */
  private async numbers(coordinate: Coordinate, held = new Map<number, number>()): Promise<FloatArray> {
    const values = await openNumbers({ source: this.source }, coordinate, false);
    const selection = values.shape.map((size, at) => {
      const pick = this.picks[coordinate.dims[at]];
      const index = pick?.dropped ? pick.start : held.get(coordinate.dims[at]);
      return index === undefined ? whole(size) : single(index);
    });
    if (product(countsOf(selection)) > MAX_POSITIONS)
      throw new DataError(`${coordinate.name} has more than ${MAX_POSITIONS} values to search; give an index`);
    return values.numbers(selection);
  }

  private checkFree(dim: number, by: string): void {
    const earlier = this.choosers.get(dim);
    if (earlier) throw new DataError(`${earlier} and ${by} both choose along ${this.namesOf([dim])}`);
  }

  private take(dim: number, { first, last }: Omit<Run, "text">, dropped: boolean, by: string): void {
    this.checkFree(dim, by);
    this.choosers.set(dim, by);
    this.picks[dim] = { ...pickRange({ start: first, count: last - first + 1, step: 1 }), dropped };
  }

  private async along(term: Term, named: Named): Promise<void> {
    if ("side" in named) return;
    const { name, wanted } = term;
    const dims = "dim" in named ? [named.dim] : named.coordinate.dims;
    const dim = dims.find((each) => !this.picks[each].dropped) ?? dims.at(0);
    if (dim !== undefined) this.checkFree(dim, termText(term));
    const run = !("dim" in named)
      ? runAlong(await this.axis(named.coordinate), wanted)
      : named.labels
        ? runOfLabels(name, await this.labels(named.labels), wanted)
        : await runOfDimension(this.field.dims[named.dim], wanted, this);
    if (dim !== undefined) this.take(dim, run, wanted.length === 1, termText(term));
    if (dim !== undefined && run.roll) this.seam = { dim, roll: run.roll, term: termText(term) };
    this.chosen.set(name, run.text);
  }

  private async atPlace(sides: { term: Term; side: number }[]): Promise<void> {
    const { field, scattered } = this;
    const { geographic } = this;
    const terms = sides.map(({ term }) => term);
    const by = terms.map(termText).join();
    if (String(sides.map(({ side }) => side)) !== "0,1" || terms.some(({ wanted }) => wanted.length > 1))
      throw new DataError(
        `the positions of ${field.path} are not axes, so they take one ${geographic ? "longitude and one latitude" : "x and one y"}, and no range`,
      );
    if (field.features?.owners || (field.features && field.regrouped))
      throw new DataError(`${field.path} is a ragged array, whose features cannot be chosen by place`);
    const unitsOf = (side: number): string | undefined =>
      geographic ? "degrees" : (field.topology?.axes ?? scattered)?.[side].units;
    const place = terms.map(({ wanted }, side) => numberIn(unitsOf(side), wanted[0])) as Place;
    if (geographic && Math.abs(place[1]) > 90) throw new DataError(`the latitude ${place[1]} is outside -90 to 90`);
    const { dims, position, near } = await this.locate(place);
    const sizes = dims.map((dim) => field.shape[dim]);
    for (const [at, index] of indicesAt(sizes, position).entries())
      this.take(dims[at], { first: index, last: index }, true, by);
    for (const [side, { name }] of terms.entries())
      this.chosen.set(
        name,
        near ? placeText([near[side]]) : `${place[side]} in ${field.topology?.noun ?? "cell"} ${position}`,
      );
  }

  private async locate(place: Place): Promise<Located> {
    const { field, scattered } = this;
    if (field.healpix && isWholeHealpix(field)) {
      const { dim, nside } = field.healpix;
      return { dims: [dim], position: pixelIndex(field.healpix, facePixelAt(nside, unitVector(...place))) };
    }
    if (scattered && !field.topology) return this.among(scattered, place);
    const { topology, readMesh } = await draftField(this.source, this.field.path);
    if (!topology || !readMesh) throw new DataError(`${this.field.path} does not lie on a mesh`);
    return { dims: topology.dims, ...valueAt(await readMesh(), topology, place) };
  }

  private async among(positions: Positions, place: Place): Promise<Located> {
    const { field } = this;
    const { geographic, kind } = field.geometry;
    if (positions.some(({ edges }) => edges))
      throw new DataError(`the positions of ${field.path} are its cells' corners, which cannot be chosen by`);
    const all = [...new Set(positions.flatMap(({ dims }) => dims))].sort((a, b) => a - b);
    const free = all.filter((dim) => !this.picks[dim].dropped);
    // WRF repeats its positions at each time. The first serve, if the chosen cell stays where it is.
    const repeats = free.slice(0, -2);
    const dims = free.slice(repeats.length);
    if (!dims.length) this.checkFree(all[0], "the place");
    const shape = dims.map((dim) => field.shape[dim]);
    const spread = async (position: Coordinate): Promise<FloatArray> => {
      const values = await this.numbers(
        geographic ? inDegrees(position) : position,
        new Map(repeats.map((dim) => [dim, 0])),
      );
      return broadcast(
        values,
        position.dims.filter((dim) => dims.includes(dim)).map((dim) => dims.indexOf(dim)),
        shape,
      );
    };
    const [x, y] = await Promise.all(positions.map(spread));
    const position = sampleNear({ x, y, geographic }, place, kind === "curvilinear" ? shape : undefined);
    const cell = new Map(indicesAt(shape, position).map((index, at) => [dims[at], index]));
    for (const each of repeats.length ? positions : [])
      if (new Set(await this.numbers(each, cell)).size > 1)
        throw new DataError(`the positions move along ${this.namesOf(repeats)}; give a value for that too`);
    return { dims, position, near: [x[position], y[position]] };
  }
}
