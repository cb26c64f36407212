import { unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { reason, warning } from "../../model/note.ts";
import { slabsOf } from "../../model/selection.ts";
import { findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { positionsOf } from "../core/positions.ts";
import { rememberedRead } from "../variable/remembered.ts";
import { isPosition, statedRole } from "../variable/roles.ts";

/** So many of the first positions show what range they have. */
const CHECKED_POSITIONS = 2 ** 16;

/** How far the first values lie from 0; NaN where they cannot be read. */
async function reachOf({ source, open }: Neighbours, { path, index, shape }: Coordinate): Promise<number> {
  const [first] = slabsOf(shape, CHECKED_POSITIONS);
  if (!first) return Number.NaN;
  const measure = async (): Promise<number> => {
    const variable = await open({ path, index });
    const sizes = Array.from(await variable.numbers(first), Math.abs);
    return sizes.reduce((most, size) => (size > most ? size : most), 0);
  };
  return (await unlessFaulty(() => rememberedRead(source, `reach of ${path}[${index}]`, measure))) ?? Number.NaN;
}

/** Names such as `ra` and `dec` mean nothing else, and a longitude beyond 24 is in neither hours nor radians. */
async function isPlainlySky(neighbours: Neighbours, [longitude, latitude]: Coordinate[]): Promise<boolean> {
  if (!longitude.frame || longitude.frame !== latitude.frame) return false;
  const around = await reachOf(neighbours, longitude);
  return around > 24 && around <= 360 && (await reachOf(neighbours, latitude)) <= 90;
}

function isPositionByNameAlone({ source }: Neighbours, coordinate: Coordinate): boolean {
  if (!isPosition(coordinate) || coordinate.units || coordinate.recipe) return false;
  return !statedRole(findDataset(source, coordinate.path) ?? { attributes: [] });
}

/** Without units or a standard name, only their names make longitudes and latitudes of some numbers. */
export const namedPositions: Convention = {
  async describe(field, neighbours) {
    const guessed = coordinatesOf(field).filter((coordinate) => isPositionByNameAlone(neighbours, coordinate));
    if (ignores(neighbours.source, "guesses"))
      return guessed.map((coordinate) => ({
        replace: coordinate,
        by: { ...coordinate, role: undefined, frame: undefined },
      }));
    const positions = positionsOf(field) ?? [];
    const used = positions.filter((position) => guessed.includes(position));
    if (!used.length) return [];
    const paths = used.map(({ path }) => path.trim()).join(" and ");
    if (await isPlainlySky(neighbours, positions))
      return [reason(`positions: ${paths}, by their names; in degrees, by their range`)];
    const roles = used.map(({ role }) => role).join(" and ");
    return [warning(`${paths}: taken for ${roles} in degrees by name alone`, "guesses")];
  },
};
