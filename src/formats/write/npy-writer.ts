import type { DataType } from "../../model/data-type.ts";
import { float, typeName } from "../../model/data-type.ts";
import { DataError } from "../../model/errors.ts";
import { OutputFile } from "../io/output-file.ts";
import type { OutDataset, WriteOptions, Writer } from "./content.ts";
import { progressOf, Refusals, withLinksCopied } from "./content.ts";
import { packed, packedSize, slabsIn, valuesIn } from "./elements.ts";
import { isHalf, isShortFloat } from "./half-float.ts";
import { asStrings, longestOf, withArraySpread, withCommonSizes, withFixedStrings } from "./retype.ts";
import { findPart, hasPart, isInexact, visitLeaves, whyInexact, withLeaves } from "./type-parts.ts";

const ALIGNMENT = 64;

const isOpenText = (type: DataType): boolean => type.class === "string" && !type.length;
const isForeign = (type: DataType): boolean => ["vlen", "reference", "tuple"].includes(type.class);
const tupleOf = (sizes: number[]): string => `(${sizes.join(", ")}${sizes.length === 1 ? "," : ""})`;

function kindOf(type: DataType): string {
  if (type.class === "enum") return kindOf(type.base);
  if (type.class === "integer") return type.signed ? "i" : "u";
  const kinds: Record<string, string> = { bitfield: "u", float: "f", complex: "c", bool: "b", opaque: "V" };
  return kinds[type.class] ?? "S";
}

/** In NumPy's notation. */
function descriptorOf(type: DataType): string {
  if (type.class === "array") return `(${descriptorOf(type.base)}, ${tupleOf(type.shape)})`;
  if (type.class === "compound")
    return `[${type.members.map((member) => `(${JSON.stringify(member.name)}, ${descriptorOf(member.type)})`).join(", ")}]`;
  const [kind, size] = [kindOf(type), packedSize(type)];
  return `'${size > 1 && !"SV".includes(kind) ? "<" : "|"}${kind}${size}'`;
}

/** NumPy's texts have one length, and its only 2-byte float is IEEE's: the values tell what is needed. */
async function withSizesFound(dataset: OutDataset, options: WriteOptions): Promise<OutDataset> {
  const { type } = dataset;
  if (!hasPart(type, isOpenText) && !hasPart(type, isShortFloat)) return dataset;
  let [length, halvesFit] = [1, true];
  for await (const values of valuesIn(dataset, options)) {
    visitLeaves(values, type, isOpenText, (texts) => {
      length = Math.max(length, longestOf(texts));
    });
    visitLeaves(values, type, isShortFloat, (floats) => {
      halvesFit &&= (floats as number[]).every(isHalf);
    });
  }
  const sized = (leaf: DataType): DataType => {
    if (isOpenText(leaf)) return { class: "string", length };
    return isShortFloat(leaf) && !halvesFit ? float(4) : leaf;
  };
  return { ...dataset, type: withLeaves(type, sized) };
}

function headerOf({ type, shape }: OutDataset): Buffer {
  const text = `{'descr': ${descriptorOf(type)}, 'fortran_order': False, 'shape': ${tupleOf(shape)}, }`;
  // Version 3 has room for a long header, and for UTF-8 in it.
  const [version, start] = /^[ -~]{1,60000}$/.test(text) ? [1, 10] : [3, 12];
  const header = Buffer.alloc(Math.ceil((start + Buffer.byteLength(text) + 1) / ALIGNMENT) * ALIGNMENT, " ");
  header.write(`\x93NUMPY${String.fromCharCode(version, 0)}`, "latin1");
  header.writeUIntLE(header.length - start, 8, start - 8);
  header.write(text, start);
  header.write("\n", header.length - 1);
  return header;
}

export const npyWriter: Writer = async (content, options) => {
  const refusals = new Refusals("NPY", content);
  const asked = withLinksCopied(content, refusals).filter(({ implied }) => !implied);
  if (asked.length !== 1) throw new DataError(`NPY holds one array, not ${asked.length}; name one dataset`);
  const [given] = asked;
  const [inexact, foreign] = [isInexact, isForeign].map((test) => findPart(given.type, test));
  if (inexact) refusals.add(given.path, whyInexact(inexact));
  if (foreign) refusals.add(given.path, typeName(foreign));
  refusals.throwIfAny();
  const plain = asStrings(withArraySpread({ ...given, type: withCommonSizes(given.type) }));
  const dataset = await withSizesFound(await withFixedStrings(plain, options), options);
  return (path) =>
    OutputFile.filling(
      path,
      async (file) => {
        const advance = progressOf([dataset], options);
        file.write(headerOf(dataset));
        for (const slab of slabsIn(dataset)) {
          const values = await dataset.read(slab);
          file.write(packed(values, dataset.type));
          await advance(values.length);
        }
      },
      options.checkpoint,
    );
};
