// The grids, swaths and zonal averages that a file's StructMetadata declares, and which of them a dataset is in.

import { unlessFaulty } from "../../model/errors.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { ancestorsOf, baseName, parentPath, ROOT } from "../../model/path.ts";
import { product, whole } from "../../model/selection.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import { beforeNul } from "../../model/text.ts";
import { listOf, type Values } from "../../model/values.ts";
import { plainName } from "../crs/crs.ts";
import { remembered, rememberedRead } from "../variable/remembered.ts";
import { type OdlNode, odlMembers, odlNumbers, odlText, odlTexts, parseOdl } from "./odl.ts";

export interface EosField {
  name: string;
  dims: string[];
}

export interface Structure {
  kind: (typeof KINDS)[number];
  name: string;
  node: OdlNode;
  /** Those of geolocation come first. */
  fields: EosField[];
}

/** A dataset's place in HDF-EOS. */
export interface Member {
  structure: Structure;
  /** The names of its dimensions. Absent where it lies in the structure's group without being declared. */
  dims?: string[];
}

const KINDS = ["Grid", "Swath", "Za"] as const;
/** Converters change the dot, and add prefixes and suffixes. */
const PART_NAME = /StructMetadata(?:[._](\d+))?(?:_GLOSDS|_GLO_SDS)?$/i;
const INFORMATION = ["/HDFEOS INFORMATION", "/HDFEOS_INFORMATION", ROOT];
const FIELD_GROUP = /^(geolocation|data)fields$/;
/** The library writes parts of 32,000 letters. */
const MAX_PART_ELEMENTS = 2 ** 20;

const textIn = (values: Values): string =>
  beforeNul(
    listOf(values)
      .map((value) => (typeof value === "number" ? String.fromCharCode(value) : String(value)))
      .join(""),
  );

/** As the library has it in datasets, and converters from HDF-EOS2 in attributes. A part may end within a word. */
async function textAt(source: Source, group: string): Promise<string> {
  if (source.entry(group)?.kind !== "group") return "";
  const stored = await flatMapInTurn(
    source.children(group).filter((path) => PART_NAME.test(path)),
    async (path) => {
      const shape = findDataset(source, path)?.shape;
      if (!shape || product(shape) > MAX_PART_ELEMENTS) return [];
      return [{ name: path, values: await source.read(path, shape.map(whole)) }];
    },
  );
  const parts = stored.length ? stored : source.describe(group).attributes.filter(({ name }) => PART_NAME.test(name));
  const numberOf = ({ name }: { name: string }): number => Number(PART_NAME.exec(name)?.[1] ?? 0);
  return parts
    .toSorted((a, b) => numberOf(a) - numberOf(b))
    .map(({ values }) => textIn(values))
    .join("");
}

function structuresIn(text: string): Structure[] {
  const root = parseOdl(text);
  return KINDS.flatMap((kind) =>
    odlMembers(root, `${kind}Structure`).map((node) => ({
      kind,
      name: odlText(node, `${kind}Name`) ?? node.name,
      node,
      fields: ["GeoField", "DataField"].flatMap((group) =>
        odlMembers(node, group).map((field) => ({
          name: odlText(field, `${group}Name`) ?? "",
          dims: odlTexts(field, "DimList"),
        })),
      ),
    })),
  );
}

function structuresOf(source: Source): Promise<Structure[]> {
  return rememberedRead(source, "HDF-EOS structures", async () => {
    for (const group of INFORMATION) {
      const text = await unlessFaulty(() => textAt(source, group));
      if (text) return structuresIn(text);
    }
    return [];
  });
}

/** Converters replace the spaces and signs in names. */
function findNamed<T>(items: T[], nameOf: (item: T) => string, name: string): T | undefined {
  const plain = plainName(name);
  return items.find((item) => nameOf(item) === name) ?? items.find((item) => plainName(nameOf(item)) === plain);
}

export const fieldNamed = ({ fields }: Structure, name: string): EosField | undefined =>
  findNamed(fields, (field) => field.name, name);

export function declaredSize({ node }: Structure, dim: string): number | undefined {
  const own = /^[XY]Dim$/.test(dim) ? odlNumbers(node, dim)[0] : undefined;
  const declared = odlMembers(node, "Dimension").find((one) => odlText(one, "DimensionName") === dim);
  return own ?? (declared && odlNumbers(declared, "Size")[0]);
}

export async function memberOf(source: Source, { path, name, shape }: Dataset): Promise<Member | undefined> {
  const structures = await structuresOf(source);
  if (!structures.length) return undefined;
  const groups = ancestorsOf(path).map((group) => plainName(baseName(group)));
  const isOfKind = ({ kind }: Structure): boolean => groups[1] !== "hdfeos" || groups[2] === plainName(`${kind}s`);
  const holders = structures.filter((one) => isOfKind(one) && groups.slice(1).includes(plainName(one.name)));
  const declaring = (holders.length ? holders : parentPath(path) === ROOT ? structures : []).flatMap((structure) => {
    const dims = fieldNamed(structure, name)?.dims;
    return dims ? [{ structure, dims }] : [];
  });
  if (declaring.length < 2) return declaring[0] ?? (holders.length === 1 ? { structure: holders[0] } : undefined);
  const fitting = declaring.filter(({ structure, dims }) =>
    dims.every((dim, i) => declaredSize(structure, dim) === shape?.[i]),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Another field of the structure that the dataset at `path` is in. */
export function fellowDataset(source: Source, path: string, { name }: EosField): Dataset | undefined {
  const group = parentPath(path);
  const paths = remembered(source, `HDF-EOS fields around ${group}`, () => {
    const holdsFields = (one: string): boolean => FIELD_GROUP.test(plainName(baseName(one)));
    const groups = holdsFields(group) ? source.children(parentPath(group)).filter(holdsFields) : [group];
    return groups.flatMap((one) => unlessFaulty(() => source.children(one)) ?? []);
  });
  const found = findNamed(paths, baseName, name);
  return found === undefined ? undefined : findDataset(source, found);
}
