// What a formula can do. Each operation has a twin, op_NAME, in shaders/formula/operations.glsl.
import { erf, gamma } from "./special.ts";

type Maths = (a: number, b: number, c: number) => number;

export interface Definition {
  arity: number;
  /** NaN where the result is not real. It is not called with a NaN. */
  value: Maths;
  /** A whole number that changes wherever the value may jump or pass through a pole. */
  piece?: Maths;
}

const unary = (value: Maths, piece?: Maths): Definition => ({ arity: 1, value, piece });
const binary = (value: Maths, piece?: Maths): Definition => ({ arity: 2, value, piece });
const stepped = (arity: number, value: Maths): Definition => ({ arity, value, piece: value });
const test = (holds: (a: number, b: number) => boolean): Definition => stepped(2, (a, b) => Number(holds(a, b)));
const over = (a: number, b: number): number => (b === 0 ? Number.NaN : a / b);
const logarithm = (log: (a: number) => number): Definition => unary((a) => (a > 0 ? log(a) : Number.NaN));
const halfTurns = (a: number): number => Math.floor(a / Math.PI);
const centredHalfTurns = (a: number): number => halfTurns(a + Math.PI / 2);

const OPERATORS = {
  add: binary((a, b) => a + b),
  subtract: binary((a, b) => a - b),
  multiply: binary((a, b) => a * b),
  divide: binary(over, (_, b) => Number(b < 0)),
  negate: unary((a) => -a),
  less: test((a, b) => a < b),
  atMost: test((a, b) => a <= b),
  greater: test((a, b) => a > b),
  atLeast: test((a, b) => a >= b),
  equal: test((a, b) => a === b),
  unequal: test((a, b) => a !== b),
  and: test((a, b) => a !== 0 && b !== 0),
  or: test((a, b) => a !== 0 || b !== 0),
  not: stepped(1, (a) => Number(a === 0)),
};

const FUNCTIONS = {
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan, centredHalfTurns),
  sec: unary((a) => over(1, Math.cos(a)), centredHalfTurns),
  csc: unary((a) => over(1, Math.sin(a)), halfTurns),
  cot: unary((a) => over(1, Math.tan(a)), halfTurns),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  // Adding zero makes -0 a plain 0.
  atan2: binary(
    (y, x) => Math.atan2(y + 0, x + 0),
    (y) => Number(y < 0),
  ),
  sinh: unary(Math.sinh),
  cosh: unary(Math.cosh),
  tanh: unary(Math.tanh),
  asinh: unary(Math.asinh),
  acosh: unary(Math.acosh),
  atanh: unary((a) => (Math.abs(a) < 1 ? Math.atanh(a) : Number.NaN)),
  exp: unary(Math.exp),
  log: logarithm(Math.log),
  log2: logarithm(Math.log2),
  log10: logarithm(Math.log10),
  pow: binary(
    (a, b) => (a === 0 && b < 0 ? Number.NaN : a ** b),
    (a, b) => Number(a < 0 && b < 0),
  ),
  sqrt: unary(Math.sqrt),
  cbrt: unary(Math.cbrt),
  hypot: binary((a, b) => Math.hypot(a, b)),
  abs: unary(Math.abs),
  min: binary((a, b) => Math.min(a, b)),
  max: binary((a, b) => Math.max(a, b)),
  sign: stepped(1, Math.sign),
  floor: stepped(1, Math.floor),
  ceil: stepped(1, Math.ceil),
  round: stepped(1, Math.round),
  frac: unary((a) => a - Math.floor(a), Math.floor),
  mod: binary(
    (a, b) => a - b * Math.floor(over(a, b)),
    (a, b) => Math.floor(a / b),
  ),
  sinc: unary((a) => (a === 0 ? 1 : Math.sin(a) / a)),
  erf: unary(erf),
  gamma: unary(gamma, (a) => Math.min(0, Math.floor(a))),
  /** Only the side that is chosen must be real. */
  if: { arity: 3, value: (a, b, c) => (a === 0 ? c : b), piece: (a) => Number(a === 0) } satisfies Definition,
};

export const OPERATIONS = { ...OPERATORS, ...FUNCTIONS };
export type Operation = keyof typeof OPERATIONS;

const ALIASES = { ln: "log", arcsin: "asin", arccos: "acos", arctan: "atan", arctan2: "atan2", sgn: "sign" };

/** The functions that can be typed, by name. */
export const FUNCTION_NAMES = new Map([
  ...Object.keys(FUNCTIONS).map((name) => [name, name]),
  ...Object.entries(ALIASES),
] as [string, Operation][]);

export const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["tau", 2 * Math.PI],
  ["e", Math.E],
  ["deg", Math.PI / 180],
]);
