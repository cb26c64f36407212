import { type Attributed, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { isProjString } from "../crs/proj-string.ts";
import { isWkt } from "../crs/wkt-tree.ts";

const WKT_NAMES = ["crs_wkt", "spatial_ref", "esri_pe_string", "wkt"];
const PROJ_NAMES = `proj4 proj4_string proj4string proj4text proj4_params proj_params proj_string proj pyproj_srs
  spatial_proj4 crs projection epsg_code`.split(/\s+/);

/** What holds a dataset's grid mapping. */
export interface MappingLink extends Attributed {
  /** The mapping variable's path, or a phrase where there is no such variable. */
  path: string;
  /** The paths of the coordinates that the extended form of `grid_mapping` names. */
  coordinates: string[];
  /** The dataset does not name it, so it may be meant for others. */
  implied?: boolean;
}

export interface CrsText {
  attribute: string;
  text: string;
}

function textAmong(node: Attributed, names: string[], fits: (text: string) => boolean): CrsText | undefined {
  return names.map((name) => ({ attribute: name, text: textOf(node, name) ?? "" })).find(({ text }) => fits(text));
}

export const wktOf = (node: Attributed): CrsText | undefined =>
  textAmong(node, [...WKT_NAMES, ...PROJ_NAMES], isWkt) ??
  textAmong(node, ["crs_wkt"], (text) => text !== "" && !isProjString(text));

export const projStringOf = (node: Attributed): CrsText | undefined =>
  textAmong(node, [...PROJ_NAMES, ...WKT_NAMES], isProjString);

export const statesCrs = (node: Attributed): boolean =>
  Boolean(textOf(node, "grid_mapping_name") ?? wktOf(node) ?? projStringOf(node));

/** The mappings of `grid_mapping = "crs"` or `"crs: x y crs2: lat lon"`, each with its coordinates. */
function namedMappings(text: string): { name: string; coordinates: string[] }[] {
  if (!text.includes(":")) return [{ name: text, coordinates: [] }];
  return [...text.matchAll(/([^\s:]+)\s*:((?:\s*[^\s:]+(?![^\s:]|\s*:))*)/g)].map(([, name, list]) => ({
    name,
    coordinates: list.split(/\s+/).filter(Boolean),
  }));
}

/** Without `grid_mapping`: a coordinate, as rioxarray leaves one, or a text on the dataset or above it. */
function unnamedLinks(neighbours: Neighbours): MappingLink[] {
  const listed = (textOf(neighbours.dataset, "coordinates") ?? "").split(/[\s,]+/);
  const scalar = listed
    .map((name) => neighbours.find(name))
    .find((other) => other?.shape?.length === 0 && statesCrs(other));
  if (scalar) return [{ ...scalar, coordinates: [] }];
  const inherited = neighbours.inherited();
  return statesCrs(inherited) ? [{ ...inherited, path: "the inherited mapping", coordinates: [], implied: true }] : [];
}

export function mappingLinks(neighbours: Neighbours): MappingLink[] {
  const { dataset } = neighbours;
  const text = textOf(dataset, "grid_mapping");
  if (!text) return unnamedLinks(neighbours);
  const whole = neighbours.find(text);
  if (whole) return [{ ...whole, coordinates: [] }];
  const links = namedMappings(text).flatMap(({ name, coordinates }) => {
    const mapping = neighbours.find(name);
    const paths = coordinates.flatMap((coordinate) => neighbours.find(coordinate)?.path ?? []);
    return mapping ? [{ ...mapping, coordinates: paths }] : [];
  });
  const found = links.length ? links : unnamedLinks(neighbours);
  if (!found.length) throw new DataError(`grid_mapping names "${text}", which is not in the file`);
  return found;
}
