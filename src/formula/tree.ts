import type { Operation } from "./operations.ts";

/** A parsed formula. Operators are calls too. */
export type Tree =
  | { kind: "number"; value: number }
  | { kind: "name"; name: string }
  | { kind: "call"; operation: Operation; args: Tree[] };

export const literal = (value: number): Tree => ({ kind: "number", value });
export const named = (name: string): Tree => ({ kind: "name", name });
export const call = (operation: Operation, ...args: Tree[]): Tree => ({ kind: "call", operation, args });

/** Each once, in order of appearance. */
export function namesIn(tree: Tree): string[] {
  if (tree.kind === "call") return [...new Set(tree.args.flatMap(namesIn))];
  return tree.kind === "name" ? [tree.name] : [];
}

export const isEquation = (tree: Tree): boolean => tree.kind === "call" && tree.operation === "equal";

/** What is zero where an equation holds. Any other formula stands for `formula == 0`. */
export function residualOf(tree: Tree): Tree {
  return tree.kind === "call" && isEquation(tree) ? call("subtract", ...tree.args) : tree;
}

/** What is positive where a condition holds and negative where it fails, so that its zero line is the boundary. */
export function marginOf(tree: Tree): Tree {
  if (tree.kind !== "call") return tree;
  const { operation, args } = tree;
  if (operation === "less" || operation === "atMost") return call("subtract", args[1], args[0]);
  if (operation === "greater" || operation === "atLeast") return call("subtract", ...args);
  if (operation === "and" || operation === "or")
    return call(operation === "and" ? "min" : "max", ...args.map(marginOf));
  if (operation === "not") return call("negate", marginOf(args[0]));
  return operation === "equal" || operation === "unequal" ? call("subtract", tree, literal(0.5)) : tree;
}

export function substitute(tree: Tree, name: string, value: Tree): Tree {
  if (tree.kind === "call") return call(tree.operation, ...tree.args.map((arg) => substitute(arg, name, value)));
  return tree.kind === "name" && tree.name === name ? value : tree;
}
