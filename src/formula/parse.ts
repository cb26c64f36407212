// Ours rather than a library's, because how a word splits into a product depends on the datasets in the file.
import { CONSTANTS, FUNCTION_NAMES, OPERATIONS, type Operation } from "./operations.ts";
import { FormulaError, type Token, tokensOf, type Vocabulary } from "./tokens.ts";
import { call, literal, named, type Tree } from "./tree.ts";

type Operators = Partial<Record<string, Operation>>;

const COMPARISONS: Operators = {
  "<": "less",
  "<=": "atMost",
  ">": "greater",
  ">=": "atLeast",
  "==": "equal",
  "!=": "unequal",
};

class Parser {
  private readonly tokens: Token[];
  private at = 0;

  constructor(
    private readonly formula: string,
    private readonly knows: Vocabulary,
  ) {
    this.tokens = tokensOf(formula, knows);
  }

  whole(): Tree {
    const tree = this.condition();
    if (this.next.kind !== "end") this.fail(`unexpected "${this.next.text}"`);
    return tree;
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private fail(problem: string, { column } = this.next): never {
    throw new FormulaError(problem, this.formula, column);
  }

  private accept(symbol: string): boolean {
    const found = this.next.kind === "symbol" && this.next.text === symbol;
    if (found) this.at++;
    return found;
  }

  private operator(operators: Operators): Operation | undefined {
    const symbol = Object.keys(operators).find((candidate) => this.accept(candidate));
    return symbol === undefined ? undefined : operators[symbol];
  }

  private chain(operand: () => Tree, operator: () => Operation | undefined): Tree {
    let tree = operand();
    for (let operation = operator(); operation; operation = operator()) tree = call(operation, tree, operand());
    return tree;
  }

  private condition(): Tree {
    const conjunction = (): Tree =>
      this.chain(
        () => this.comparison(),
        () => this.operator({ "&&": "and" }),
      );
    return this.chain(conjunction, () => this.operator({ "||": "or" }));
  }

  /** `a < b < c` means `a < b && b < c`. */
  private comparison(): Tree {
    if (this.accept("!")) return call("not", this.comparison());
    let left = this.sum();
    const tests: Tree[] = [];
    for (let operation = this.operator(COMPARISONS); operation; operation = this.operator(COMPARISONS)) {
      const right = this.sum();
      tests.push(call(operation, left, right));
      left = right;
    }
    return tests.length ? tests.reduce((all, test) => call("and", all, test)) : left;
  }

  private sum(): Tree {
    return this.chain(
      () => this.product(),
      () => this.operator({ "+": "add", "-": "subtract" }),
    );
  }

  private product(): Tree {
    const implied = (): Operation | undefined => {
      const { kind, text } = this.next;
      return kind === "name" || kind === "function" || text === "(" ? "multiply" : undefined;
    };
    return this.chain(
      () => this.signed(),
      () => this.operator({ "*": "multiply", "/": "divide", "%": "mod" }) ?? implied(),
    );
  }

  /** `-x^2` is `-(x^2)`, and `a^b^c` is `a^(b^c)`. */
  private signed(): Tree {
    if (this.accept("-")) return call("negate", this.signed());
    if (this.accept("+")) return this.signed();
    const base = this.operand();
    return this.accept("^") ? call("pow", base, this.signed()) : base;
  }

  private operand(): Tree {
    const token = this.next;
    const { kind, text } = token;
    if (kind === "end") this.fail("a value is missing");
    if (kind === "symbol" && text !== "(") this.fail(`unexpected "${text}"`);
    this.at++;
    if (kind === "number") return literal(Number(text));
    if (kind === "function") return this.application(token);
    if (kind === "symbol") return this.closed(this.condition());
    const constant = this.knows(text) ? undefined : CONSTANTS.get(text);
    return constant === undefined ? named(text) : literal(constant);
  }

  private closed<T>(content: T): T {
    if (!this.accept(")")) this.fail(this.next.kind === "end" ? '")" is missing' : `unexpected "${this.next.text}"`);
    return content;
  }

  private application(token: Token): Tree {
    const operation = FUNCTION_NAMES.get(token.text);
    if (!operation || !this.accept("(")) this.fail(`${token.text} needs "("`);
    const args = [this.condition()];
    while (this.accept(",")) args.push(this.condition());
    this.closed(args);
    if (["min", "max", "hypot"].includes(operation) && args.length > 1)
      return args.reduce((a, b) => call(operation, a, b));
    const { arity } = OPERATIONS[operation];
    if (args.length !== arity)
      this.fail(`${token.text} takes ${arity === 1 ? "one value" : `${arity} values`}, not ${args.length},`, token);
    return call(operation, ...args);
  }
}

/** Names in the result are those that `knows` knows, and sliders. */
export function parseFormula(formula: string, knows: Vocabulary): Tree {
  return new Parser(formula, knows).whole();
}

/** Parses before the names are known, which shows the formula's form and its faults of syntax. */
export function parseLoosely(formula: string): Tree {
  // A word before a bracket may be a product that ends in a function, as in `xsin(y)`, so it is left to be split.
  const endsInFunction = (word: string): boolean =>
    [...FUNCTION_NAMES.keys()].some((name) => word !== name && word.endsWith(name));
  return parseFormula(formula, (word) => !(formula.includes(`${word}(`) && endsInFunction(word)));
}
