import { UsageError } from "../model/errors.ts";
import { CONSTANTS, FUNCTION_NAMES } from "./operations.ts";

export const MAX_FORMULA_LENGTH = 1000;
/** A run of more unknown letters is taken for a misspelt name, not for a product of sliders. */
const MAX_SLIDERS_IN_WORD = 2;

export class FormulaError extends UsageError {
  constructor(
    problem: string,
    formula: string,
    /** From 1. */
    readonly column: number,
  ) {
    super(`${problem} at column ${column} of "${formula.length > 80 ? `${formula.slice(0, 79)}…` : formula}"`);
  }
}

export interface Token {
  kind: "number" | "name" | "function" | "symbol" | "end";
  text: string;
  column: number;
}

/** Whether a word names a variable or a dataset. Such a name wins over a constant. */
export type Vocabulary = (word: string) => boolean;

const NUMBER = /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
const WORD = /[\p{L}_][\p{L}\d_]*(\.[\p{L}_][\p{L}\d_]*)*/uy;
const PATH = /(\/[\p{L}\d_.]+)+/uy;
const QUOTED = /"[^"]+"|'[^']+'/y;
const SYMBOL = /\*\*|[<>=!]=|&&|\|\||[-+*/^%()<>=!,&|−×·÷≤≥≠²³]/y;
const GREEK = /^(alpha|beta|delta|epsilon|kappa|lambda|mu|nu|omega|phi|psi|rho|sigma)$/;
const SPELLINGS = new Map(
  Object.entries({
    "**": "^",
    "=": "==",
    "&": "&&",
    "|": "||",
    "−": "-",
    "×": "*",
    "·": "*",
    "÷": "/",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    and: "&&",
    or: "||",
    not: "!",
    π: "pi",
    θ: "theta",
  }),
);

/** A word as one name, or as a product such as `xy`, `2pix` or `asin` that may end in a function. */
function splitWord(
  word: string,
  called: boolean,
  knows: Vocabulary,
): [kind: Token["kind"], text: string][] | undefined {
  if (called && FUNCTION_NAMES.has(word.toLowerCase())) return [["function", word.toLowerCase()]];
  if (knows(word) || GREEK.test(word)) return [["name", word]];
  if (CONSTANTS.has(word)) return [["name", word]];
  if (FUNCTION_NAMES.has(word)) return [["function", word]];
  if (/^\p{L}_?\d+$/u.test(word)) return knows(word[0]) ? undefined : [["name", word]];
  const parts: [Token["kind"], string][] = [];
  let sliders = 0;
  for (let rest = word; rest; rest = rest.slice(parts[parts.length - 1][1].length)) {
    const known = ["theta", "pi", rest[0]].find(
      (start) => rest.startsWith(start) && (knows(start) || CONSTANTS.has(start)),
    );
    if (called && FUNCTION_NAMES.has(rest)) return [...parts, ["function", rest]];
    if (!known && (!/^\p{L}/u.test(rest) || ++sliders > MAX_SLIDERS_IN_WORD)) return undefined;
    parts.push(["name", known ?? rest[0]]);
  }
  return called && sliders > 0 && word.length > 2 ? undefined : parts;
}

export function tokensOf(formula: string, knows: Vocabulary): Token[] {
  if (formula.length > MAX_FORMULA_LENGTH)
    throw new FormulaError(
      `a formula has at most ${MAX_FORMULA_LENGTH} characters; this one goes on`,
      formula,
      MAX_FORMULA_LENGTH + 1,
    );
  const tokens: Token[] = [];
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const text = pattern.exec(formula)?.[0];
    at += text?.length ?? 0;
    return text;
  };
  for (take(/\s+/y); at < formula.length; take(/\s+/y)) {
    const column = at + 1;
    const add = (kind: Token["kind"], text: string): number => tokens.push({ kind, text, column });
    const last = tokens.at(-1);
    // Where an operand is due, a slash cannot divide, so it starts a path.
    const operandDue = !last || (last.kind === "symbol" && last.text !== ")");
    const number = take(NUMBER);
    const path = number ? undefined : (take(QUOTED)?.slice(1, -1) ?? (operandDue ? take(PATH) : undefined));
    const typed = number ?? path ?? take(WORD) ?? take(SYMBOL);
    if (!typed) throw new FormulaError(`unexpected ${JSON.stringify(formula[at])}`, formula, column);
    const text = SPELLINGS.get(typed) ?? typed;
    if (number) add("number", number);
    else if (path && knows(path)) add("name", path);
    else if (path) throw new FormulaError(`there is no dataset ${path}`, formula, column);
    else if (text === "²" || text === "³")
      tokens.push({ kind: "symbol", text: "^", column }, { kind: "number", text: text === "²" ? "2" : "3", column });
    else if (!/^[\p{L}_]/u.test(text)) add("symbol", text);
    else {
      const called = /^\s*\(/.test(formula.slice(at));
      const parts = splitWord(text, called, knows);
      if (!parts) throw new FormulaError(`unknown ${called ? "function" : "name"} ${text}`, formula, column);
      for (const part of parts) add(...part);
    }
  }
  return [...tokens, { kind: "end", text: "", column: formula.length + 1 }];
}
