// Whether a field is placed by its grid mapping or by the longitudes and latitudes that it has.

import { textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import type { Positions } from "../../model/field.ts";
import { type Coordinate, coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { type Draft, type Finding, withFindings } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { catchingFault, type Placement } from "../core/placing.ts";
import { isGeographic, positionsOf } from "../core/positions.ts";
import type { Crs } from "../crs/crs.ts";
import { isPosition, roleByName } from "../variable/roles.ts";
import { isTruePosition } from "./axis-pair.ts";
import { type GridAxes, gridAxesOf, storedAxes } from "./grid-axes.ts";
import { gridMappingLocator, systemsOf } from "./grid-mapping.ts";
import { type MappingLink, mappingLinks } from "./mapping-link.ts";
import type { MappingLocator } from "./mapping-readings.ts";
import { formatDistance, sampleCells } from "./sample-cells.ts";
import { storedDisagreement } from "./stored-positions.ts";

const storedPositions = (field: Draft): Positions | undefined => (isGeographic(field) ? positionsOf(field) : undefined);

const pathsOf = (coordinates: Coordinate[] = []): string => coordinates.map(({ path }) => path).join(" and ");

const knownSystems = (link: MappingLink): Crs[] => Object.values(systemsOf(link)).filter((crs) => crs !== undefined);

function isLonLat(link: MappingLink): boolean {
  const systems = knownSystems(link);
  return systems.length > 0 && systems.every(({ method }) => method === "longlat");
}

const isFromGreenwichInDegrees = ({ meridian = 0, unit = 1 }: Crs): boolean => meridian === 0 && unit === 1;

/** Whatever they seemed to be, they are the mapping's x and y. */
function asMappingAxes(field: Draft, { coordinates }: GridAxes): Finding[] {
  return (coordinates ?? []).map((coordinate, axis): Finding => {
    const role = axis ? "y" : "x";
    const known = coordinatesOf(field).find(({ path }) => path === coordinate.path);
    return known ? { replace: known, by: { ...known, role } } : { auxiliary: { ...coordinate, role } };
  });
}

class Choice {
  private readonly mappingWins: boolean;

  constructor(
    private readonly field: Draft,
    private readonly neighbours: Neighbours,
    private readonly link: MappingLink,
  ) {
    this.mappingWins = ignores(neighbours.source, "positions");
  }

  async placement(): Promise<Placement> {
    const { field, neighbours, link } = this;
    const stored = storedPositions(field);
    if (stored && isLonLat(link)) return this.ofLonLat(stored);
    const axes = await gridAxesOf(field, neighbours, link);
    if (!axes || (axes.guessed && (link.implied || ignores(neighbours.source, "guesses")))) return {};
    if (axes.guessed && stored && !this.mappingWins) return { fault: "no coordinates are marked as its x and y" };
    const degrees = await this.axesInDegrees(axes);
    if (!degrees) return this.overMappingAxes(axes, []);
    const isRotated = knownSystems(link).some(({ method }) => method === "rotated");
    if (!isRotated || degrees.some((axis) => isTruePosition(neighbours, axis))) return this.overTrueAxes(axes);
    const doubt = warning(`grid mapping: ${pathsOf(degrees)} are taken as rotated`, "grid-mapping");
    return this.overMappingAxes(axes, degrees.every(({ name }) => roleByName(name)) ? [doubt] : []);
  }

  private async ofLonLat(stored: Positions): Promise<Placement> {
    const { field, neighbours, link } = this;
    if (knownSystems(link).every(isFromGreenwichInDegrees))
      return { findings: [reason(`grid mapping: ${link.path} says that ${pathsOf(stored)} are true positions`)] };
    const axes = storedAxes(neighbours, stored);
    return { locator: await gridMappingLocator(link, axes, field.shape), findings: asMappingAxes(field, axes) };
  }

  /** A file that was regridded often keeps the mapping of its old grid. One that was reprojected may keep its old units. */
  private async axesInDegrees({ coordinates, dims, read }: GridAxes): Promise<Positions | undefined> {
    if (!coordinates?.every(isPosition)) return undefined;
    const at = await read("samples");
    const values = sampleCells(dims, this.field.shape).flatMap((cell) => at(...cell));
    return values.some((value) => Math.abs(value) > 720) ? undefined : coordinates;
  }

  private async overTrueAxes(axes: GridAxes): Promise<Placement> {
    const { field, link } = this;
    const locator = await unlessFaulty(() => gridMappingLocator(link, axes, field.shape));
    if (locator && this.mappingWins) return { locator, findings: asMappingAxes(field, axes) };
    const text = `grid mapping: ${link.path} is not used, since ${pathsOf(axes.coordinates)} are true longitudes and latitudes`;
    const expected = link.implied || axes.dims[0] === axes.dims[1] || !knownSystems(link).length;
    return { findings: [expected ? reason(text) : warning(text, locator && "positions")] };
  }

  /** The axes are the mapping's even where it turns out to be of no use. */
  private async overMappingAxes(axes: GridAxes, doubts: Note[]): Promise<Placement> {
    const { field, link } = this;
    const renamed = asMappingAxes(field, axes);
    const positions = storedPositions(withFindings(field, renamed));
    const { findings = [], ...outcome } = await catchingFault(async () => {
      const locator = await gridMappingLocator(link, axes, field.shape);
      return positions && !this.mappingWins ? this.besideStored(locator, positions) : { locator };
    });
    return { ...outcome, findings: [...doubts, ...renamed, ...findings] };
  }

  private async besideStored(locator: MappingLocator, positions: Positions): Promise<Placement> {
    const [mapping, stored] = [this.link.path, pathsOf(positions)];
    const miss = await storedDisagreement(this.neighbours, positions, locator);
    if (miss === 0) return { findings: [reason(`grid mapping: ${mapping} agrees with ${stored}, which are used`)] };
    if (miss === undefined) {
      const doubt = warning(`grid mapping: ${mapping} is used, since ${stored} hold no positions`, "grid-mapping");
      return { locator: { ...locator, notes: [...locator.notes, doubt] } };
    }
    const text = `grid mapping: ${mapping} is not used; it puts the grid ${formatDistance(miss)} from ${stored}`;
    return { findings: [warning(text, "positions")] };
  }
}

async function chosenPlacement(field: Draft, neighbours: Neighbours): Promise<Placement> {
  const links = mappingLinks(neighbours);
  const link = links.find((candidate) => !isLonLat(candidate)) ?? links[0];
  if (!link || textOf(link, "grid_mapping_name") === "healpix") return {};
  const placement = await catchingFault(() => new Choice(field, neighbours, link).placement());
  if (placement.fault === undefined) return placement;
  return { ...placement, fault: `${link.path} cannot be used: ${placement.fault}` };
}

/** A mapping that cannot be used is a fault only where the field has no stored positions to keep. */
export async function placeByMapping(field: Draft, neighbours: Neighbours): Promise<Placement> {
  const placement = await catchingFault(() => chosenPlacement(field, neighbours));
  const { findings = [], fault } = placement;
  if (fault === undefined) return placement;
  const text = `grid mapping: ${fault}`;
  if (!isGeographic(withFindings(field, findings))) return { findings, fault: text };
  return { findings: [...findings, reason(`${text}; the stored positions serve`)] };
}
