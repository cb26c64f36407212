import { type Coordinate, coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { reason, warning } from "../../model/note.ts";
import { findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { positionsOf } from "../core/positions.ts";
import { isPosition, statedRole } from "../variable/roles.ts";
import { firstSpread, inRadians } from "./angle-range.ts";

/** Names such as `ra` and `dec` mean nothing else, and a longitude beyond 24 is in neither hours nor radians. */
async function isPlainlySky(neighbours: Neighbours, [longitude, latitude]: Coordinate[]): Promise<boolean> {
  if (!longitude.frame || longitude.frame !== latitude.frame) return false;
  const [around, up] = await mapInTurn([longitude, latitude], (position) => firstSpread(neighbours, position));
  return around.reach > 24 && around.reach <= 360 && up.reach <= 90;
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
    const positions = positionsOf(field);
    if (!positions || field.topology) return [];
    const used = positions.filter((position) => guessed.includes(position));
    const paths = (used.length ? used : positions).map(({ path }) => path.trim()).join(" and ");
    const byName = `positions: ${paths}, by their names`;
    const radians =
      positions.every(({ units, recipe }) => !units && !recipe) && (await inRadians(neighbours, positions));
    if (radians) {
      const note =
        radians === "surely"
          ? reason(`${used.length ? byName : `positions: ${paths}`}; in radians, by their range`)
          : warning(`${paths} have no units, and are taken to be in radians by their range`, "guesses");
      return [...positions.map((position) => ({ replace: position, by: { ...position, units: "radians" } })), note];
    }
    if (!used.length) return [];
    if (await isPlainlySky(neighbours, positions)) return [reason(`${byName}; in degrees, by their range`)];
    const roles = used.map(({ role }) => role).join(" and ");
    return [warning(`${paths}: taken for ${roles} in degrees by name alone`, "guesses")];
  },
};
