import { unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, degreesPer } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { WGS84 } from "../crs/named.ts";
import type { MappingLocator } from "./mapping-readings.ts";
import { type Cell, disagreement, sampleCells, sampled } from "./sample-cells.ts";

/** In metres: stored positions may have been shifted to WGS 84. */
const DATUM_SHIFT = 1000;
/** The part of a distance by which the Earth's figures differ. */
const FIGURES_DIFFER = 0.005;

/** How many metres stored positions lie from the mapping's: 0 where they agree, and undefined where they are missing. */
export async function storedDisagreement(
  neighbours: Neighbours,
  positions: Coordinate[],
  locator: MappingLocator,
): Promise<number | undefined> {
  const [longitudeAt, latitudeAt] = await mapInTurn(positions, async (coordinate) => {
    const valueAt = await unlessFaulty(() => sampled(neighbours, coordinate, locator.dims));
    return (...cell: Cell): number => (valueAt?.(...cell) ?? Number.NaN) * (degreesPer(coordinate.units) ?? 1);
  });
  const cells = sampleCells(locator.dims, neighbours.shape);
  const known = cells.filter((cell) => Math.abs(longitudeAt(...cell)) <= 720 && Math.abs(latitudeAt(...cell)) <= 90);
  if (!known.length) return undefined;
  const { datum, figure, figureStated } = locator.crs;
  const isOtherEllipsoid = figure[0] !== WGS84[0] && figure[0] !== figure[1];
  const datumSlack = datum || isOtherEllipsoid ? DATUM_SHIFT : 0;
  const figureSlack = figureStated ? 0 : FIGURES_DIFFER * locator.reach;
  const stored = { locate: (...cell: Cell): [number, number] => [longitudeAt(...cell), latitudeAt(...cell)] };
  return disagreement(locator, stored, known, { share: 0.5, slack: datumSlack + figureSlack });
}
