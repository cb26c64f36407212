// Whether a vector's components point east and north, or along the x and y of their grid.

import { numberOf, textOf } from "../../model/attributes.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import type { Orientation, VectorFrame } from "../../model/orientation.ts";
import { baseName } from "../../model/path.ts";
import type { Dataset, Source } from "../../model/source.ts";
import { findDataset } from "../../model/source.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { neighboursOf, openVariable } from "../open.ts";

const GRID_STANDARD_NAME = /(^|_)(grid_(east|north)ward|[xy])(_|$)/;
const EARTH_STANDARD_NAME = /(^|_)(east|north)ward(_|$)/;
const GRID_WORDS =
  /grid[ _-](relative|[xy]\b|(east|north)ward)|relative to (the )?(model )?grid|\b([xyij]|xi|eta)[ -](axis|direction|wind|velocity)|\([xy]\)/i;
const EARTH_WORDS = /earth[ _-]?(relative|rotated|coord)|(to|true) (the )?(earth|east|north)/i;
const UNTURNED_WORDS = /\b(not (yet )?|un-?|non-?)(rotated|earth[ _-]?relative)/i;
const TURNED_NAME = /earth|_(true|geo)$/i;
const GRID_NAME = /^[xy]_wind|^grid_(east|north)ward/;
const EARTH_NAME = /^(uv|[uv])_?(10m?)?_?met|earth|(east|north)(ward)?($|_)|_(true|geo)$/i;
/** These may mean either, but tell against a guess that the components are as a model left them. */
const PERHAPS_TURNED = /zonal|meridional|rot(ated)?\b/i;
const ANGLE_WORDS = /\b(xi|grid|east|x[ -]axis)\b/i;

/** The faces of the cells of ROMS and WRF, where only the flow across them is kept. */
const FACE_DIMENSION = /\b(xi_u|eta_v|west_east_stag|south_north_stag)\b/;
const GRIB_NOTE = /resolved relative to (grid|earth)/;
/** Models that write their own components along the grid: the components' names, and a word of their layout. */
const MODELS: [model: string, names: RegExp, layout: RegExp][] = [
  ["WRF", /^(uu|vv|[uv](a|10|_[pz]l|10_?(max|mean))?)$/i, /\b(west_east|XLONG|COSALPHA)/],
  ["NEMO", /^([uv](o|os|oce|tau|n)|[vs]o(zo|me)(crt|tau)[xy]|(si|iice)vel[uv]|ss[uv])$/, /\b(nav_lon|depth[uv])/],
  ["MOM", /^([uv]o?|ss[uv]|tau_?[xy])$/i, /\b(xu_ocean|geolon_[cuv]|xq|yq)\b/],
  ["POP and CICE", /^([uv]vel(_[a-z])?|tau[xy]|s[uv]|[uv](atm|ocn))$/i, /\b(ULONG?|ANGLET?)\b/],
  ["MITgcm", /^([uv](vel(mass)?)?|oceTAU[XY]|SI[uv]ice)$/i, /\b(AngleCS|CS|[ij]_g|[XY]p1)\b/],
];
const ANGLE_NAMES = [["cosalpha", "sinalpha"], ["anglecs", "anglesn"], ["cs", "sn"], ["angle"], ["anglet"]];

const descriptionOf = (dataset: Dataset): string => textOf(dataset, "long_name", "description") ?? "";
const dimNamesOf = ({ dims }: Dataset): string => dims.map(({ name }) => name).join(" ");

function byGribFlag(component: Dataset): Orientation | undefined {
  const name = ["GRIB_uvRelativeToGrid", "uvRelativeToGrid"].find((flag) => numberOf(component, flag) !== undefined);
  if (!name) return undefined;
  const flag = numberOf(component, name);
  return {
    along: flag ? "grid" : "earth",
    evidence: `${name} = ${flag}`,
    rightHanded: true,
    backwards: numberOf(component, "GRIB_iScansNegatively", "iScansNegatively") === 1,
  };
}

/** NCL puts GRIB's flag in words, on the angle that it writes for each grid. */
function byGribNote(component: Dataset, neighbours: Neighbours): Orientation | undefined {
  const [, grid] = textOf(component, "coordinates")?.match(/\bgridlat_(\d+)/) ?? [];
  const angle = neighbours.find(grid && `gridrot_${grid}`);
  const [, along] = (angle && `${textOf(angle, "note1")} ${textOf(angle, "note2")}`.match(GRIB_NOTE)) ?? [];
  if (!angle || !along) return undefined;
  return { along: along as Orientation["along"], evidence: `the note on ${angle.path}`, rightHanded: true };
}

function byStandardName(component: Dataset): Orientation | undefined {
  const name = textOf(component, "standard_name") ?? "";
  const evidence = `the standard_name ${name}`;
  if (GRID_STANDARD_NAME.test(name)) return { along: "grid", evidence };
  return EARTH_STANDARD_NAME.test(name) ? { along: "earth", evidence } : undefined;
}

/** Words for the Earth come first, since a turned copy often keeps those of its original too. */
function byWords(component: Dataset): Orientation | undefined {
  const description = descriptionOf(component);
  const [described, named] = [`the description "${description}"`, `the name ${component.name}`];
  if (UNTURNED_WORDS.test(description)) return { along: "grid", evidence: described };
  if (EARTH_WORDS.test(description)) return { along: "earth", evidence: described };
  if (GRID_NAME.test(component.name) && !TURNED_NAME.test(component.name)) return { along: "grid", evidence: named };
  if (EARTH_NAME.test(component.name)) return { along: "earth", evidence: named };
  if (GRID_WORDS.test(description)) return { along: "grid", evidence: described };
  return /(east|north)ward/i.test(description) ? { along: "earth", evidence: described } : undefined;
}

function byModel(component: Dataset, angle: Dataset[] = []): Orientation | undefined {
  const layout = [dimNamesOf(component), textOf(component, "coordinates"), angle[0]?.name].join(" ");
  const [model] = MODELS.find(([, names, words]) => names.test(component.name) && words.test(layout)) ?? [];
  return model ? { along: "grid", evidence: `the names and layout of ${model}`, rightHanded: true } : undefined;
}

function statedOrientation(
  component: Dataset,
  neighbours: Neighbours,
  angle: Dataset[] | undefined,
): Orientation | undefined {
  // Both come first, because GRIB's converters and CROCO call components "eastward" that are not.
  const flagged = byGribFlag(component) ?? byGribNote(component, neighbours);
  if (flagged) return flagged;
  const [points] = dimNamesOf(component).match(FACE_DIMENSION) ?? [];
  if (points) return { along: "grid", evidence: `the staggered dimension ${points}`, rightHanded: true };
  const modelled = byModel(component, angle);
  const stated = byStandardName(component) ?? byWords(component);
  return stated ? { ...stated, rightHanded: modelled?.rightHanded } : modelled;
}

function areStaggered(components: Dataset[]): boolean {
  const [first, second] = components.map(({ dims, shape }) => shape?.map((size, dim) => `${dims[dim]?.name} ${size}`));
  return String(first?.slice(-2).sort()) !== String(second?.slice(-2).sort());
}

/** Scripts that turn components keep the attributes of the originals, and others call any u eastward. */
function doubtOf({ along }: Orientation, component: Dataset, components: Dataset[]): string | undefined {
  if (along === "earth") return areStaggered(components) ? "they are staggered, as those along a grid are" : undefined;
  const description = descriptionOf(component);
  if (UNTURNED_WORDS.test(description)) return undefined;
  if (EARTH_WORDS.test(description)) return `${component.path} is described as "${description}"`;
  return TURNED_NAME.test(component.name) ? `the name ${component.name} says otherwise` : undefined;
}

function likelyOrientation([u, v]: Dataset[], angle: Dataset[] | undefined): Orientation | undefined {
  if (areStaggered([u, v])) return { along: "grid", evidence: "their staggered points", guessed: true };
  if (!angle || PERHAPS_TURNED.test(`${u.name} ${descriptionOf(u)}`)) return undefined;
  return { along: "grid", evidence: `${angle[0].path} beside them`, guessed: true };
}

function storedAngle(neighbours: Neighbours): Dataset[] | undefined {
  const { source, dataset: component } = neighbours;
  const members = neighbours.members(neighbours.group);
  const find = (name: string): Dataset | undefined => {
    const path = members.find((member) => baseName(member).toLowerCase() === name);
    return path ? findDataset(source, path) : (neighbours.find(name) ?? neighbours.find(name.toUpperCase()));
  };
  // POP and CICE have one angle for the corners of their cells, and another for the centres.
  const atCentres = /\bTLON/.test(textOf(component, "coordinates") ?? "");
  return (atCentres ? [["anglet"], ...ANGLE_NAMES] : ANGLE_NAMES)
    .map((names) => names.map(find))
    .filter((parts) => parts.every((part) => part !== undefined))
    .find(([first, sine]) => sine || !descriptionOf(first) || ANGLE_WORDS.test(descriptionOf(first)));
}

export async function vectorFrame(source: Source, paths: string[]): Promise<VectorFrame> {
  const variables = await mapInTurn(paths, (path) => openVariable(source, { path }));
  const components = variables.map(({ dataset }) => dataset);
  const neighbours = neighboursOf(source, components[0]);
  const angle = storedAngle(neighbours);
  const stated = components.map((component) => {
    const orientation = statedOrientation(component, neighbours, angle);
    return orientation && { ...orientation, doubt: doubtOf(orientation, component, components) };
  });
  const shared = stated[0] ?? stated[1] ?? likelyOrientation(components, angle);
  return { orientations: stated.map((orientation) => orientation ?? shared), angle: angle?.map(({ path }) => path) };
}
