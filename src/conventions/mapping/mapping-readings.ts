import { numberOf, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { Locate, Locator } from "../core/locator.ts";
import { type Axis, axisFactor, axisFactors } from "../crs/axis-units.ts";
import { type AttributeUnits, crsOfAttributes } from "../crs/cf-attributes.ts";
import { type CompleteCrs, completed } from "../crs/completed.ts";
import { type Crs, filledFrom, GRAD, isAngular, type Term } from "../crs/crs.ts";
import { checkStatedAlone } from "../crs/lossy-attributes.ts";
import { metresPer } from "../crs/named.ts";
import { projectionFor } from "../crs/projection.ts";
import type { GridAxes, PointAt } from "./grid-axes.ts";
import type { MappingLink } from "./mapping-link.ts";
import { type Cell, metresBetween, sampleCells } from "./sample-cells.ts";

/** In metres: GRIB rounds its positions, and may leave out the Earth's figure. */
const SAME_POINT = 20_000;
/** No false origin lies further from its grid, in metres. */
const FURTHEST_ORIGIN = 2e7;

export interface MappingLocator extends Locator {
  crs: CompleteCrs;
  /** In metres: how far from its origin the grid reaches. */
  reach: number;
  notes: Note[];
  readAll(): Promise<Locate>;
}

function firstPointOf(link: MappingLink): [longitude: number, latitude: number] | undefined {
  const [longitude, latitude] = ["longitude", "latitude"].map((name) =>
    numberOf(link, `${name}OfFirstGridPointInDegrees`),
  );
  return longitude === undefined || latitude === undefined ? undefined : [longitude, latitude];
}

/** The ways in which a mapping can be applied to its axes. */
export class Readings {
  readonly cells: Cell[];
  private readonly extents: Axis[];

  static async of(link: MappingLink, axes: GridAxes, shape: number[]): Promise<Readings> {
    // The first point is no sample cell.
    const coverage = firstPointOf(link) ? "all" : "samples";
    return new Readings(link, axes, await axes.read(coverage), shape);
  }

  private constructor(
    private readonly link: MappingLink,
    private readonly axes: GridAxes,
    private readonly at: PointAt,
    shape: number[],
  ) {
    this.cells = sampleCells(axes.dims, shape);
    const points = this.cells.map((cell) => at(...cell));
    this.extents = [0, 1].map((axis) => ({
      name: "GeoTransform",
      ...axes.coordinates?.[axis],
      reach: Math.max(0, ...points.map((point) => Math.abs(point[axis]) || 0)),
    }));
  }

  locatorFor(stated: Crs): MappingLocator {
    const crs = completed(stated);
    const { locate, notes } = projectionFor(crs);
    const [xFactor, yFactor] = axisFactors(crs, this.extents, notes);
    const inPlane = (at: PointAt, column: number, row: number): [number, number] => {
      const [x, y] = at(column, row);
      return [x * xFactor, y * yFactor];
    };
    const locateBy =
      (at: PointAt): Locate =>
      (column, row) =>
        locate(...inPlane(at, column, row));
    const { easting, northing } = crs.terms;
    const distances = this.cells
      .map((cell) => inPlane(this.at, ...cell))
      .map(([x, y]) => Math.hypot(x - easting, y - northing) || 0);
    return {
      crs,
      notes,
      dims: this.axes.dims,
      reach: isAngular(crs.method) ? 0 : Math.max(...distances),
      locate: locateBy(this.at),
      readAll: async () => locateBy(await this.axes.read("all")),
    };
  }

  /** The attributes may be in other units, so they serve only where the text falls short. */
  byText(crs: Crs, attributes: Crs | undefined): MappingLocator {
    return this.locatorFor(unlessFaulty(() => completed(crs)) ? crs : filledFrom(crs, attributes));
  }

  /** CF gives the false origin in the axes' units, and netCDF-Java in the mapping's own. */
  attributes(other?: Crs, units?: Partial<AttributeUnits>): Crs {
    const plain = filledFrom(crsOfAttributes(this.link, { length: 1, angle: 1 }), other);
    const axisUnit = (): number => axisFactor({ ...completed(plain), unit: other?.unit }, this.extents[0], []);
    const length = metresPer(textOf(this.link, "units")) ?? unlessFaulty(axisUnit) ?? 1;
    return { ...filledFrom(crsOfAttributes(this.link, { length, angle: 1, ...units }), other), unit: other?.unit };
  }

  /** With nothing to check them by but the grid itself. */
  byAttributes(other?: Crs): MappingLocator {
    const crs = this.attributes(other, this.sharesFalseOrigin(other) ? { length: 1 } : {});
    checkStatedAlone(this.link, crs);
    const locator = this.locatorFor(this.fromFirstPoint(crs));
    if (locator.reach < FURTHEST_ORIGIN) return locator;
    const inMetres = this.locatorFor(this.attributes(other, { length: 1 }));
    if (inMetres.reach >= FURTHEST_ORIGIN) return locator;
    inMetres.notes.push(warning("grid mapping: false_easting and false_northing are taken as metres, by their size"));
    return inMetres;
  }

  /** A PROJ string's false origin is in metres, so attributes with the same numbers are too. */
  private sharesFalseOrigin(other: Crs | undefined): boolean {
    const { terms } = crsOfAttributes(this.link, { length: 1, angle: 1 });
    const isSame = (term: Term): boolean => Math.abs((terms[term] ?? 0) - (other?.terms[term] ?? 0)) < 1;
    return Boolean(other?.terms.easting || other?.terms.northing) && isSame("easting") && isSame("northing");
  }

  /** From GRIB, CDO counts x and y from the first point, whose place it gives. */
  private fromFirstPoint(crs: Crs): Crs {
    const place = firstPointOf(this.link);
    if (!place || crs.terms.easting || crs.terms.northing) return crs;
    const asStored = this.locatorFor(crs).locate(0, 0);
    if (this.at(0, 0)[0] < 0 || metresBetween(asStored, place) < SAME_POINT) return crs;
    const first = projectionFor(completed(crs)).project?.(...place);
    if (!first) return crs;
    const notes = [
      ...crs.notes,
      reason("grid mapping: x and y count from longitude- and latitudeOfFirstGridPointInDegrees"),
    ];
    return { ...crs, notes, terms: { ...crs.terms, easting: -first[0], northing: -first[1] } };
  }

  /** pyproj and GDAL copy the numbers of the text in its own units, and leave out those that CF has no name for. */
  attributesBeside(text: Crs): (() => MappingLocator)[] {
    const units = [{}, { length: 1 }, { length: text.unit ?? 1 }, { angle: GRAD }, { angle: GRAD, length: 1 }];
    return [
      ...units.map((unit) => () => this.locatorFor(this.attributes(text, unit))),
      () => this.locatorFor(this.attributes()),
    ];
  }
}
