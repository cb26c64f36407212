import { type Address, formatAddress } from "../model/address.ts";
import { DataError } from "../model/errors.ts";
import type { Coordinate, Field } from "../model/field.ts";
import { flatMapInTurn } from "../model/in-turn.ts";
import type { Source } from "../model/source.ts";
import { formatShape } from "../model/text.ts";
import { describedBy } from "./core/convention.ts";
import type { Draft, Unsettled } from "./core/findings.ts";
import { describedWithGrid } from "./gathering/gathering.ts";
import { geometryOf } from "./geometry.ts";
import { CONVENTIONS } from "./list.ts";
import { neighboursOf, openVariable } from "./open.ts";

export async function draftField(source: Source, path: string, raw = false): Promise<Draft> {
  const variable = await openVariable(source, { path }, raw);
  const { dataset, quantity } = variable;
  const neighbours = neighboursOf(source, dataset, quantity.shape);
  if (raw || !dataset.shape) return describedBy([], variable, neighbours);
  return describedWithGrid(variable, neighbours, (form, around) => describedBy(CONVENTIONS, form, around));
}

/** Functions stay behind, since a field is plain data that passes between processes. */
function settled({ locator: _, readMesh: __, unfolded, regrouped, ...field }: Unsettled): Field {
  return {
    ...field,
    unfolded: unfolded && settled(unfolded),
    regrouped: regrouped && settled(regrouped),
    geometry: geometryOf({ ...field, unfolded }),
  };
}

/** With `raw`, no convention applies: stored values over plain indices. */
export async function describeField(source: Source, path: string, raw = false): Promise<Field> {
  return settled(await draftField(source, path, raw));
}

/** A coordinate picked by hand, along the first of `choices` (lists of the field's dimensions) that it fits. */
export async function pickCoordinate(
  source: Source,
  path: string,
  address: Address,
  choices: number[][],
): Promise<Coordinate> {
  const { quantity, dataset } = await openVariable(source, { path });
  const neighbours = neighboursOf(source, dataset, quantity.shape);
  const { quantity: picked } = await openVariable(source, address);
  if (!picked.numeric) throw new DataError(`${picked.path} is not numeric, so it cannot be a coordinate`);
  const fitting = await flatMapInTurn(choices, async (dims) => (await neighbours.coordinate(address, dims)) ?? []);
  const coordinate = fitting.find(({ edges }) => !edges) ?? fitting[0];
  if (coordinate) return coordinate;
  const shapes = [picked, quantity].map(({ shape }) => formatShape(shape));
  throw new DataError(
    `the coordinate ${formatAddress(address)} (${shapes[0]}) does not fit ${quantity.path} (${shapes[1]})`,
  );
}
