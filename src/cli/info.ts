import type { Command } from "commander";
import { typeDetail, typeName } from "../model/data-type.ts";
import { type Datum, datumJson } from "../model/datum.ts";
import { DataError } from "../model/errors.ts";
import { ROOT, resolvePath } from "../model/path.ts";
import {
  type Attribute,
  type Entry,
  type FileSummary,
  type NodeInfo,
  noSuchNode,
  type Source,
} from "../model/source.ts";
import { formatBytes, formatShape } from "../model/text.ts";
import { walk } from "../model/walk.ts";
import { attributeDatum } from "../time/datum-of.ts";
import { wholeNumber } from "./arguments.ts";
import { type FileOptions, withFile, withFormatOption } from "./file-command.ts";
import { type Output, printable } from "./output.ts";

interface InfoOptions extends FileOptions {
  depth?: number;
  json?: boolean;
}

const MAX_SHOWN_VALUE = 200;

/** One node that cannot be described must not hide the others. */
function describe(source: Source, entry: Entry): NodeInfo {
  if (entry.kind === "broken") return { ...entry, attributes: [] };
  try {
    return { ...source.describe(entry.path), link: entry.link };
  } catch (error) {
    if (!(error instanceof DataError) || source.spent) throw error;
    return { kind: "broken", path: entry.path, name: entry.name, error: error.message, attributes: [] };
  }
}

function dimensionNames(node: NodeInfo): string[] | undefined {
  if (node.kind !== "dataset" || (node.dims.length && node.dims.every(({ name }) => !name))) return undefined;
  return node.dims.map(({ name }, dim) => name ?? `dim ${dim}`);
}

/** Its values are listed flat, so its shape has to be told. */
const isMatrix = ({ shape }: Attribute): boolean => (shape?.length ?? 0) > 1;

function nodeJson(node: NodeInfo): string {
  const kind = node.link || node.kind === "broken" ? "link" : node.kind;
  const fields: Record<string, unknown> = {
    path: node.path,
    kind,
    link: node.link && JSON.parse(JSON.stringify(node.link)),
  };
  if (node.kind === "broken") fields.error = node.error;
  if (node.kind === "group" && node.dimensions.length) fields.dimensions = node.dimensions;
  if (node.kind === "dataset") Object.assign(fields, { shape: node.shape, dims: dimensionNames(node) });
  if ("type" in node) {
    fields.type = typeName(node.type);
    if (typeDetail(node.type) !== fields.type) fields.typeDetail = typeDetail(node.type);
  }
  if (node.kind === "dataset") Object.assign(fields, { encodings: node.encodings, chunks: node.chunks });
  fields.attributes = Object.fromEntries(
    node.attributes.map((attribute) => [attribute.name, attributeDatum(attribute)]),
  );
  const shaped = node.attributes.filter(isMatrix);
  if (shaped.length) fields.attributeShapes = Object.fromEntries(shaped.map(({ name, shape }) => [name, shape]));
  return datumJson(Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Datum);
}

function headline(node: NodeInfo, depth: number): string {
  const name = depth ? node.name : node.path;
  const target = node.link && `${node.link.file ? `${node.link.file}:` : ""}${node.link.target}`;
  const parts = [node.kind === "group" && name !== ROOT ? `${name}/` : name, target && `-> ${target}`];
  if (node.kind === "broken") parts.push(`(${node.error})`);
  if (node.kind === "type") parts.push(`type ${typeDetail(node.type)}`);
  if (node.kind === "dataset") {
    const names = dimensionNames(node);
    const sizes = names?.length
      ? `(${names.map((dim, i) => `${dim}=${node.shape?.[i]}`).join(", ")})`
      : formatShape(node.shape);
    parts.push(
      typeDetail(node.type),
      sizes,
      node.chunks && `chunks ${formatShape(node.chunks)}`,
      node.encodings.join(", "),
    );
  }
  return parts.filter(Boolean).join("  ");
}

function nodeText(node: NodeInfo, depth: number): string {
  const attributes = (node.link ? [] : node.attributes).map((attribute) => {
    const value = datumJson(attributeDatum(attribute));
    const shape = isMatrix(attribute) ? ` (${formatShape(attribute.shape ?? null)})` : "";
    return `    @${attribute.name}${shape} = ${value.length > MAX_SHOWN_VALUE ? `${value.slice(0, MAX_SHOWN_VALUE)}…` : value}`;
  });
  return [headline(node, depth), ...attributes].map((line) => `${"  ".repeat(depth)}${printable(line)}\n`).join("");
}

function summaryText(path: string, { format, version, bytes, facts }: FileSummary): string {
  const lines = [`${path}: ${format} (${version}), ${formatBytes(bytes)}`, ...facts.map((fact) => fact.join(": "))];
  return `${lines.map(printable).join("\n")}\n\n`;
}

async function printJson(source: Source, visits: ReturnType<typeof walk>, output: Output): Promise<void> {
  const { facts, ...summary } = source.summary;
  await output.write(`${JSON.stringify({ ...summary, facts: Object.fromEntries(facts) }).slice(0, -1)},"nodes":[`);
  let separator = "\n";
  try {
    for (const { entry } of visits) {
      await output.write(`${separator}  ${nodeJson(describe(source, entry))}`);
      separator = ",\n";
    }
  } finally {
    await output.write("]}\n");
  }
}

export function addInfoCommand(program: Command): void {
  withFormatOption(program.command("info"))
    .description("print a file's summary and tree")
    .argument("<file>")
    .argument("[group]", "where the tree starts", ROOT)
    .option("--depth <n>", "how many levels to show", wholeNumber)
    .option("--json", "print one JSON object")
    .action((path: string, group: string, options: InfoOptions) =>
      withFile(path, options, async (file, output) => {
        const source = await file.source();
        const start = resolvePath(ROOT, group);
        if (!source.entry(start)) throw noSuchNode(start);
        const visits = walk(source, start, options.depth);
        if (options.json) await printJson(source, visits, output);
        else {
          await output.write(summaryText(path, source.summary));
          for (const { entry, depth } of visits) await output.write(nodeText(describe(source, entry), depth));
        }
        if (source.summary.damage) throw new DataError(source.summary.damage);
      }),
    );
}
