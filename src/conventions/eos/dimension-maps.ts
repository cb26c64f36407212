// A swath whose positions run along other dimensions than its data.

import { numberOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { childPath, parentPath } from "../../model/path.ts";
import type { TieAxis } from "../../model/recipe.ts";
import { findDataset } from "../../model/source.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { modisTiesInScan, tiedPositions } from "../swath/tied-positions.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { type OdlNode, odlMembers, odlNumbers, odlText } from "./odl.ts";
import { fellowDataset, fieldNamed, type Structure } from "./structures.ts";

const MAX_INDICES = 2 ** 16;

type Ties = Omit<TieAxis, "size">;

/** A negative increment says that the positions are the finer, and the offset then counts in them. */
function regularTies(neighbours: Neighbours, { name }: Structure, map: OdlNode): Ties {
  const [[offset], [increment]] = [odlNumbers(map, "Offset"), odlNumbers(map, "Increment")];
  const [from = "", to] = [odlText(map, "GeoDimension"), odlText(map, "DataDimension")];
  if (!increment || !Number.isFinite(offset))
    throw new DataError(`the dimension map from ${from} to ${to} in StructMetadata lacks an Offset or an Increment`);
  if (increment < 0) return { first: Math.abs(offset) / increment, step: -1 / increment };
  // MODIS states here what the whole number of the map cannot.
  const fraction = numberOf(neighbours.inherited(), `HDFEOS_FractionalOffset_${to}_${name}`) ?? 0;
  return { first: offset + fraction, step: increment, inScan: modisTiesInScan(from) };
}

async function indexedTies({ source, group }: Neighbours, map: OdlNode): Promise<Ties> {
  const name = `_INDEXMAP:${odlText(map, "GeoDimension")},${odlText(map, "DataDimension")}`;
  const dataset = findDataset(source, childPath(parentPath(group), name));
  const indices = dataset && (await storedNumbers(source, dataset, MAX_INDICES));
  if (!indices) throw new DataError(`StructMetadata has an index map, but ${name} cannot be read`);
  return { first: 0, step: 1, indices };
}

/** Nothing for a field that does not spread over the swath. `dims` names its dimensions. */
export async function mappedPositions(
  field: Draft,
  neighbours: Neighbours,
  structure: Structure,
  dims: string[],
): Promise<Finding[]> {
  const declared = ["Longitude", "Latitude"].flatMap((name) => fieldNamed(structure, name) ?? []);
  const pair = declared.flatMap((one) => fellowDataset(neighbours.source, neighbours.dataset.path, one) ?? []);
  if (pair.length < 2) return [];
  const axes = [];
  for (const name of declared[0].dims) {
    const [regular, indexed] = ["DimensionMap", "IndexDimensionMap"].map((group) =>
      odlMembers(structure.node, group).find(
        (map) => odlText(map, "GeoDimension") === name && dims.includes(odlText(map, "DataDimension") ?? ""),
      ),
    );
    const map = dims.includes(name) ? undefined : (regular ?? indexed);
    const dim = dims.indexOf(map ? (odlText(map, "DataDimension") ?? "") : name);
    if (dim < 0) return [];
    if (!map) axes.push({ dim, first: 0, step: 1 });
    else
      axes.push({ dim, ...(regular ? regularTies(neighbours, structure, map) : await indexedTies(neighbours, map)) });
  }
  return tiedPositions(field, neighbours, pair, axes, "the dimension maps in StructMetadata");
}
