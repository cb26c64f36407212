import { type Address, formatAddress } from "../model/address.ts";
import { DataError } from "../model/errors.ts";
import type { Coordinate, Field } from "../model/field.ts";
import type { Source } from "../model/source.ts";
import { formatShape } from "../model/text.ts";
import { adoptAuxiliaryAxes } from "./cf/auxiliary-axes.ts";
import { applyCf } from "./cf/cf.ts";
import { geometryOf } from "./geometry.ts";
import { adoptUnlinkedCoordinates, reviewNamedPositions } from "./guesses/guesses.ts";
import { adoptMembers } from "./guesses/members.ts";
import { reviewNominalAxes } from "./guesses/nominal-axes.ts";
import { applyHealpix } from "./healpix/healpix.ts";
import { adoptLocated } from "./located.ts";
import { applyNexus } from "./nexus/nexus.ts";
import { neighboursOf, openVariable } from "./open.ts";
import { applyImage } from "./products/image.ts";
import { applyIstp } from "./products/istp.ts";
import { applyNwb } from "./products/nwb.ts";
import { applyRadar } from "./radar/radar.ts";
import { plottablePartsOf } from "./variable/parts.ts";
import { applyWcsAxes } from "./wcs/wcs-axes.ts";

/** Explicit links first; guesses only fill what those leave open. */
const CONVENTIONS = [
  applyIstp,
  applyNexus,
  applyNwb,
  applyImage,
  applyCf,
  applyRadar,
  applyHealpix,
  applyWcsAxes,
  adoptMembers,
  adoptUnlinkedCoordinates,
  reviewNominalAxes,
  reviewNamedPositions,
  adoptAuxiliaryAxes,
  adoptLocated,
];

/** With `raw`, no convention applies: stored values over plain indices. */
export function describeField(source: Source, path: string, raw = false): Field {
  const { quantity, dataset, chunks } = openVariable(source, { path }, raw);
  const field: Field = {
    ...quantity,
    dataset: dataset.path,
    dims: quantity.shape.map((size, dim) => ({ name: dataset.dims[dim]?.name ?? `dim ${dim}`, size })),
    auxiliary: [],
    geometry: { kind: "rectilinear", surface: "plane", dims: [], geographic: false },
    chunks,
    parts: plottablePartsOf(dataset.type),
  };
  const neighbours = neighboursOf(source, dataset, quantity.shape);
  if (!raw && dataset.shape) for (const apply of CONVENTIONS) apply(field, neighbours);
  for (const [dim, dimension] of field.dims.entries())
    if (!dataset.dims[dim]?.name && dimension.coordinate) dimension.name = dimension.coordinate.name.trim();
  const unfolded = field.unfolded && { ...field.unfolded, geometry: geometryOf(field.unfolded) };
  return Object.assign(field, { unfolded, geometry: geometryOf(field) });
}

/** A coordinate picked by hand, along the first of `choices` (lists of the field's dimensions) that it fits. */
export function pickCoordinate(source: Source, path: string, address: Address, choices: number[][]): Coordinate {
  const { quantity, dataset } = openVariable(source, { path });
  const neighbours = neighboursOf(source, dataset, quantity.shape);
  const picked = openVariable(source, address).quantity;
  if (!picked.numeric) throw new DataError(`${picked.path} is not numeric, so it cannot be a coordinate`);
  const fitting = choices.flatMap((dims) => neighbours.coordinate(address, dims) ?? []);
  const coordinate = fitting.find(({ edges }) => !edges) ?? fitting[0];
  if (coordinate) return coordinate;
  const shapes = [picked, quantity].map(({ shape }) => formatShape(shape));
  throw new DataError(
    `the coordinate ${formatAddress(address)} (${shapes[0]}) does not fit ${quantity.path} (${shapes[1]})`,
  );
}
