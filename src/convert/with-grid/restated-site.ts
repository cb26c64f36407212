// A site of a grid file as datasets beside the data, in the terms that other programs know best.

import type { Match } from "../../conventions/grid-file/match.ts";
import type { Extent, Position, Site } from "../../conventions/grid-file/site.ts";
import { textAttribute } from "../../model/attributes.ts";
import { float, integer } from "../../model/data-type.ts";
import { type MadeDataset, madeDataset, selectedFrom } from "../../model/made-datasets.ts";
import { baseName } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import type { StatedMesh } from "../../model/topology.ts";
import type { NumericArray } from "../../model/values.ts";

/** One group of the output. */
export interface Home {
  /** A path in it that is like `name`, and that no dataset or dimension has. */
  freePath(name: string): string;
  add(made: MadeDataset): void;
}

export const textAttributes = (texts: Record<string, string | undefined>): Attribute[] =>
  Object.entries(texts).flatMap(([name, text]) => (text ? [textAttribute(name, text)] : []));

export const integerAttribute = (name: string, value: number): Attribute => ({
  name,
  type: integer(4),
  shape: [],
  values: Int32Array.of(value),
});

export const newDimension = (home: Home, name: string, size: number): Extent => ({
  name: baseName(home.freePath(name)),
  size,
});

/** Returns the name that it gets. */
export function addArray(
  home: Home,
  name: string,
  dims: Extent[],
  values: NumericArray,
  attributes: Attribute[],
): string {
  const type = values instanceof Int32Array ? integer(4) : float(values.BYTES_PER_ELEMENT);
  const shape = dims.map(({ size }) => size);
  const path = home.freePath(name);
  home.add(madeDataset(path, dims, { type, attributes }, async (selection) => selectedFrom(values, shape, selection)));
  return baseName(path);
}

/** `dims` are the data's for each of the site's. `bounds` names the cells' corners. */
export function addPosition(home: Home, position: Position, dims: Extent[], path: string, bounds?: string): string {
  const own = position.along.map((at) => dims[at]);
  const { type, attributes } = position.dataset;
  let edges = bounds;
  if (position.bounds && !bounds) {
    const { dataset, read } = position.bounds;
    const at = home.freePath(`${baseName(path)}_bnds`);
    home.add(
      madeDataset(
        at,
        [...own, newDimension(home, `${baseName(path)}_ends`, 2)],
        { type: dataset.type, attributes: [] },
        read,
      ),
    );
    edges = baseName(at);
  }
  const restated = [...attributes.filter(({ name }) => name !== "bounds"), ...textAttributes({ bounds: edges })];
  home.add(madeDataset(path, own, { type, attributes: restated }, position.read));
  return baseName(path);
}

export function addPositions(home: Home, { positions }: Site, dims: Extent[], bounds: string[] = []): string[] {
  return (positions ?? []).map((position, axis) =>
    addPosition(home, position, dims, home.freePath(position.dataset.name), bounds[axis]),
  );
}

/** CF repeats a cell's last corner where it has fewer than the others. */
function cornersOf(nodes: Int32Array, width: number, positions: StatedMesh["x"]): Float64Array {
  const corners = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++)
    corners[i] = nodes[i] >= 0 ? positions[nodes[i]] : i % width ? corners[i - 1] : Number.NaN;
  return corners;
}

/** The centres with CF's cell bounds, as CDO writes an unstructured grid. Returns the centres' names. */
export function addBoundedCells(home: Home, { site }: Match, dims: Extent[], { x, y, faces }: StatedMesh): string[] {
  if (!faces || !site.positions) return [];
  const corners = newDimension(home, "nv", faces.width);
  const bounds = site.positions.map(({ dataset }, axis) =>
    addArray(home, `${dataset.name}_bnds`, [...dims, corners], cornersOf(faces.nodes, faces.width, axis ? y : x), []),
  );
  return addPositions(home, site, dims, bounds);
}
