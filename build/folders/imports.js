// TypeScript 7 has no JavaScript API, so the sources are read with Vite's parser.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { parseSync, Visitor } from "vite";

function specifiersIn(file, text) {
  const { program, errors } = parseSync(file, text);
  if (errors.length) throw new Error(`${file}: ${errors[0].message}`);
  const specifiers = [];
  const note = ({ source }) => {
    if (typeof source?.value === "string") specifiers.push(source.value);
  };
  new Visitor({
    ImportDeclaration: note,
    ImportExpression: note,
    TSImportType: note,
    ExportNamedDeclaration: note,
    ExportAllDeclaration: note,
  }).visit(program);
  return specifiers;
}

/** The source files below `folders`, as paths from `root` with forward slashes. */
export function sourcesIn(root, folders) {
  return folders
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => /\.[cm]?[jt]sx?$/.test(path))
    .map((path) => path.replaceAll(sep, "/"))
    .sort();
}

/** Every import of a file, dynamic ones and those of types too. `to` is a path from `root` if `local`. */
export function importsOf(root, from) {
  const specifiers = new Set(specifiersIn(from, readFileSync(join(root, from), "utf8")));
  return [...specifiers].map((specifier) => {
    const local = specifier.startsWith(".");
    return { from, to: local ? posix.join(posix.dirname(from), specifier) : specifier, local };
  });
}
