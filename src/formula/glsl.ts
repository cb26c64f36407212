// Nothing that the user typed reaches the shader: it is made of our own operation names, and numbers go in as uniforms.
// So moving a slider compiles nothing.
import type { Tree } from "./tree.ts";

const INPUTS = new Map([
  ["x", "inputs.x"],
  ["y", "inputs.y"],
  ["f", "inputs.z"],
]);

export interface CompiledFormulas {
  /** Defines `float NAME(vec3 inputs)` for each formula. */
  code: string;
  uniforms: Record<string, number>;
}

/** The trees may name only x, y and f. */
export function compileFormulas(formulas: Record<string, Tree>): CompiledFormulas {
  const uniforms: Record<string, number> = {};
  let [constants, steps] = [0, 0];

  // A statement for each step, because drivers limit how deep one expression may nest.
  const emit = (tree: Tree, lines: string[]): string => {
    if (tree.kind === "number") {
      if (Number.isNaN(tree.value)) return "realOnlyIf(false, 0.0)";
      uniforms[`constant${constants}`] = tree.value;
      return `constant${constants++}`;
    }
    if (tree.kind === "name") {
      const input = INPUTS.get(tree.name);
      if (!input) throw new Error("a formula was compiled before its sliders were bound");
      return input;
    }
    const result = `step${steps++}`;
    const [first, second, third] = tree.args;
    if (tree.operation === "if") {
      const side = (chosen: Tree): string => {
        const branchLines: string[] = [];
        const value = emit(chosen, branchLines);
        return `{\n${branchLines.join("\n")}\n${result} = ${value};\n}`;
      };
      const condition = emit(first, lines);
      lines.push(`float ${result};`, `if (op_not(${condition}) == 0.0) ${side(second)} else ${side(third)}`);
    } else if (tree.operation === "pow" && second.kind === "number" && second.value === 2) {
      const base = emit(first, lines);
      lines.push(`float ${result} = ${base} * ${base};`);
    } else {
      const args = tree.args.map((arg) => emit(arg, lines));
      lines.push(`float ${result} = op_${tree.operation}(${args.join(", ")});`);
    }
    return result;
  };

  const functions = Object.entries(formulas).map(([name, tree]) => {
    const lines: string[] = [];
    const result = emit(tree, lines);
    return [`float ${name}(vec3 inputs) {`, ...lines, `return ${result};`, "}"].join("\n");
  });
  const declarations = Object.keys(uniforms).map((name) => `uniform float ${name};`);
  return { code: [...declarations, ...functions].join("\n"), uniforms };
}
