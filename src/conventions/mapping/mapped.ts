// Whether a field is placed by its grid mapping or by the longitudes and latitudes that it has.
import { textOf } from "../../model/attributes.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, type Field, isGeographic, positionsOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { addNotes, type Note, reason, warning } from "../../model/note.ts";
import type { Locator } from "../core/locator.ts";
import type { Neighbours } from "../core/neighbours.ts";
import type { Crs } from "../crs/crs.ts";
import { roleByName } from "../variable/roles.ts";
import { type GridAxes, gridAxesOf, isTruePosition, storedAxes } from "./grid-axes.ts";
import { gridMappingLocator, systemsOf } from "./grid-mapping.ts";
import { type MappingLink, mappingLinks } from "./mapping-link.ts";
import type { MappingLocator } from "./mapping-readings.ts";
import { formatDistance, sampleCells } from "./sample-cells.ts";
import { storedDisagreement } from "./stored-positions.ts";

const storedPositions = (field: Field): [Coordinate, Coordinate] | undefined =>
  isGeographic(field) ? positionsOf(field) : undefined;

const pathsOf = (coordinates: Coordinate[] = []): string => coordinates.map(({ path }) => path).join(" and ");

const knownSystems = (link: MappingLink): Crs[] => Object.values(systemsOf(link)).filter((crs) => crs !== undefined);

function isLonLat(link: MappingLink): boolean {
  const systems = knownSystems(link);
  return systems.length > 0 && systems.every(({ method }) => method === "longlat");
}

const isFromGreenwichInDegrees = ({ meridian = 0, unit = 1 }: Crs): boolean => meridian === 0 && unit === 1;

class Choice {
  private readonly mappingWins: boolean;

  constructor(
    private readonly field: Field,
    private readonly neighbours: Neighbours,
    private readonly link: MappingLink,
  ) {
    this.mappingWins = ignores(neighbours.source, "positions");
  }

  locator(): Locator | undefined {
    const { field, neighbours, link } = this;
    const stored = storedPositions(field);
    if (stored && isLonLat(link)) return this.ofLonLat(stored);
    const axes = gridAxesOf(field, neighbours, link);
    if (!axes || (axes.guessed && (link.implied || ignores(neighbours.source, "guesses")))) return undefined;
    if (axes.guessed && stored && !this.mappingWins) throw new DataError("no coordinates are marked as its x and y");
    if (this.areTruePositions(axes)) return this.overTrueAxes(axes);
    this.nameAxes(axes);
    const locator = gridMappingLocator(link, axes, field.shape);
    const positions = storedPositions(field);
    return positions && !this.mappingWins ? this.besideStored(locator, positions) : locator;
  }

  private unused(note: Note): undefined {
    addNotes(this.field, note);
    return undefined;
  }

  private ofLonLat(stored: [Coordinate, Coordinate]): Locator | undefined {
    const { field, neighbours, link } = this;
    if (knownSystems(link).every(isFromGreenwichInDegrees))
      return this.unused(reason(`grid mapping: ${link.path} says that ${pathsOf(stored)} are true positions`));
    const axes = storedAxes(neighbours, stored);
    const locator = gridMappingLocator(link, axes, field.shape);
    this.nameAxes(axes);
    return locator;
  }

  /** A file that was regridded often keeps the mapping of its old grid. One that was reprojected may keep its old units. */
  private areTruePositions({ coordinates, dims, at }: GridAxes): boolean {
    if (!coordinates?.every(({ role }) => role === "longitude" || role === "latitude")) return false;
    const cells = sampleCells(dims, this.field.shape);
    if (cells.some((cell) => at(...cell).some((value) => Math.abs(value) > 720))) return false;
    const rotated = knownSystems(this.link).some(({ method }) => method === "rotated");
    if (!rotated || coordinates.some((axis) => isTruePosition(this.neighbours, axis))) return true;
    if (coordinates.every(({ name }) => roleByName(name)))
      addNotes(this.field, warning(`grid mapping: ${pathsOf(coordinates)} are taken as rotated`, "grid-mapping"));
    return false;
  }

  private overTrueAxes(axes: GridAxes): Locator | undefined {
    const { field, link } = this;
    const locator = unlessFaulty(() => gridMappingLocator(link, axes, field.shape));
    if (locator && this.mappingWins) {
      this.nameAxes(axes);
      return locator;
    }
    const text = `grid mapping: ${link.path} is not used, since ${pathsOf(axes.coordinates)} are true longitudes and latitudes`;
    const expected = link.implied || axes.dims[0] === axes.dims[1] || !knownSystems(link).length;
    return this.unused(expected ? reason(text) : warning(text, locator && "positions"));
  }

  private besideStored(locator: MappingLocator, positions: Coordinate[]): Locator | undefined {
    const [mapping, stored] = [this.link.path, pathsOf(positions)];
    const miss = storedDisagreement(this.neighbours, positions, locator);
    if (miss === 0) return this.unused(reason(`grid mapping: ${mapping} agrees with ${stored}, which are used`));
    if (miss === undefined) {
      addNotes(locator, warning(`grid mapping: ${mapping} is used, since ${stored} hold no positions`, "grid-mapping"));
      return locator;
    }
    const text = `grid mapping: ${mapping} is not used; it puts the grid ${formatDistance(miss)} from ${stored}`;
    return this.unused(warning(text, "positions"));
  }

  /** Whatever they seemed to be, they are the mapping's x and y. */
  private nameAxes({ coordinates }: GridAxes): void {
    const { dims, auxiliary } = this.field;
    for (const [axis, coordinate] of coordinates?.entries() ?? []) {
      const known = [...dims.map((dim) => dim.coordinate), ...auxiliary].find(
        (other) => other?.path === coordinate.path,
      );
      if (!known) auxiliary.push(coordinate);
      (known ?? coordinate).role = axis ? "y" : "x";
    }
  }
}

function chosenLocator(field: Field, neighbours: Neighbours): Locator | undefined {
  const links = mappingLinks(neighbours);
  const link = links.find((candidate) => !isLonLat(candidate)) ?? links[0];
  if (!link || textOf(link, "grid_mapping_name") === "healpix") return undefined;
  try {
    return new Choice(field, neighbours, link).locator();
  } catch (error) {
    throw error instanceof DataError ? new DataError(`${link.path} cannot be used: ${error.message}`) : error;
  }
}

/** Undefined where the field has no mapping, or keeps its stored positions. Throws where it is left with neither. */
export function mappedLocator(field: Field, neighbours: Neighbours): Locator | undefined {
  try {
    return chosenLocator(field, neighbours);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const text = `grid mapping: ${error.message}`;
    if (!isGeographic(field)) throw new DataError(text);
    addNotes(field, reason(`${text}; the stored positions serve`));
    return undefined;
  }
}
