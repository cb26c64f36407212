// The float64 evaluator. It works on whole arrays, so that walking the tree costs nothing per value.
import { type Definition, OPERATIONS } from "./operations.ts";
import { call, literal, type Tree } from "./tree.ts";

/** A prime below 2^16, so that the GPU's float32 could hold the same sums. */
const BRANCH_MODULUS = 65_521;

export type Inputs = Record<string, ArrayLike<number>>;

export interface Evaluation {
  /** Gets a number for each value; the formula is continuous between values with the same one. */
  branches?: Float64Array;
  /** Round every step to float32, as the GPU does. */
  single?: boolean;
}

function apply({ value, arity }: Definition, a: number, b: number, c: number): number {
  return Number.isNaN(a) || (arity === 2 && Number.isNaN(b)) ? Number.NaN : value(a, b, c);
}

/** `count` values of a formula; NaN where it is not real, or an input is missing. */
export function evaluate(tree: Tree, inputs: Inputs, count: number, options: Evaluation = {}): Float64Array {
  const { branches, single } = options;
  const result = new Float64Array(count);
  if (tree.kind === "number") result.fill(tree.value);
  else if (tree.kind === "name") result.set(inputs[tree.name]);
  else {
    const definition: Definition = OPERATIONS[tree.operation];
    const [a, b = a, c = a] = tree.args.map((arg) => evaluate(arg, inputs, count, options));
    // The commonest operations get loops of their own, which the compiler can inline.
    if (tree.operation === "add") for (let i = 0; i < count; i++) result[i] = a[i] + b[i];
    else if (tree.operation === "subtract") for (let i = 0; i < count; i++) result[i] = a[i] - b[i];
    else if (tree.operation === "multiply") for (let i = 0; i < count; i++) result[i] = a[i] * b[i];
    else for (let i = 0; i < count; i++) result[i] = apply(definition, a[i], b[i], c[i]);
    const { piece } = definition;
    if (branches && piece)
      for (let i = 0; i < count; i++)
        branches[i] = (31 * branches[i] + (piece(a[i], b[i], c[i]) || 0)) % BRANCH_MODULUS || 0;
  }
  if (single) for (let i = 0; i < count; i++) result[i] = Math.fround(result[i]);
  return result;
}

/** Puts values in for names, and works out whatever then is constant. */
export function bind(tree: Tree, values: ReadonlyMap<string, number>): Tree {
  if (tree.kind === "number") return tree;
  if (tree.kind === "name") {
    const value = values.get(tree.name);
    return value === undefined ? tree : literal(value);
  }
  const args = tree.args.map((arg) => bind(arg, values));
  const bound = call(tree.operation, ...args);
  return args.every(({ kind }) => kind === "number") ? literal(evaluate(bound, {}, 1)[0]) : bound;
}

/** As `evaluate`, for one point at a time. */
export function functionOf(tree: Tree): (inputs: Record<string, number>) => number {
  if (tree.kind === "number") return () => tree.value;
  if (tree.kind === "name") return (inputs) => inputs[tree.name];
  const definition: Definition = OPERATIONS[tree.operation];
  const [a, b, c] = tree.args.map(functionOf);
  return (inputs) => apply(definition, a(inputs), b?.(inputs), c?.(inputs));
}
