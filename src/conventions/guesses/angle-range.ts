// What the range of positions without units says of their unit.

import { unlessFaulty } from "../../model/errors.ts";
import type { Coordinate, Positions } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { type Selection, slabsOf } from "../../model/selection.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { rememberedRead } from "../variable/remembered.ts";

const FIRST_POSITIONS = 2 ** 16;
const READ_AT_ONCE = 2 ** 20;
/** A float32 rounds π upwards, and a grid's halo reaches a little past it. */
const SLACK = 1.02;
/** MPAS and ICON write radians. */
const NAMES_OF_RADIANS = /^(lon(Cell|Edge|Vertex)|[cv]lon)$/;

interface Spread {
  low: number;
  high: number;
  /** How far they lie from 0. */
  reach: number;
  /** Both ends have three decimals at most, as those of a grid in degrees tend to, and none in radians do. */
  round: boolean;
}

const UNKNOWN: Spread = { low: Number.NaN, high: Number.NaN, reach: Number.NaN, round: true };

async function spreadOver(
  { source, open }: Neighbours,
  { path, index }: Coordinate,
  slabs: Selection[],
): Promise<Spread> {
  const measure = async (): Promise<Spread> => {
    const variable = await open({ path, index });
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (const slab of slabs)
      for (const value of await variable.numbers(slab)) {
        if (value < low) low = value;
        if (value > high) high = value;
      }
    const round = [low, high].every((end) => Math.abs(1000 * end - Math.round(1000 * end)) <= 1e-3);
    return low > high ? UNKNOWN : { low, high, reach: Math.max(-low, high), round };
  };
  const key = `spread of ${path}[${index}] to ${JSON.stringify(slabs.at(-1))}`;
  return (await unlessFaulty(() => rememberedRead(source, key, measure))) ?? UNKNOWN;
}

export function firstSpread(neighbours: Neighbours, position: Coordinate): Promise<Spread> {
  const [first] = slabsOf(position.shape, FIRST_POSITIONS);
  return spreadOver(neighbours, position, first ? [first] : []);
}

/** Missing values show nothing either way. */
const exceedsRadians = ([around, up]: Spread[]): boolean =>
  around.reach > 2 * Math.PI * SLACK || up.reach > (Math.PI / 2) * SLACK;

/** In degrees, such positions would all lie in the Gulf of Guinea. */
export async function inRadians(neighbours: Neighbours, positions: Positions): Promise<"surely" | "likely" | false> {
  if (exceedsRadians(await mapInTurn(positions, (position) => firstSpread(neighbours, position)))) return false;
  const spreads = await mapInTurn(positions, (position) =>
    spreadOver(neighbours, position, [...slabsOf(position.shape, READ_AT_ONCE)]),
  );
  if (exceedsRadians(spreads) || spreads.includes(UNKNOWN)) return false;
  if (NAMES_OF_RADIANS.test(positions[0].name) && !spreads.every(({ round }) => round)) return "surely";
  if (spreads.some(({ round }) => round)) return false;
  const [around, up] = spreads.map(({ low, high }) => high - low);
  return around > 1.8 * Math.PI && around < 2 * Math.PI * SLACK && up > 0.7 * Math.PI ? "surely" : "likely";
}
