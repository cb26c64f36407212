import { z } from "zod";
import { parseLoosely } from "../../formula/parse.ts";
import { messageOf } from "../../model/errors.ts";
import type { Parameter } from "../../model/recipe.ts";
import { parameterSchema } from "../../model/recipe.ts";
import type { Setting } from "./setting.ts";
import { parseNumber, repeated, text, toggle } from "./setting.ts";

/** Names cannot be checked until the file is known, but the syntax can. */
const formula = z.string().superRefine((text, context) => {
  try {
    parseLoosely(text);
  } catch (error) {
    context.addIssue(messageOf(error));
  }
});

const oneFormula = (help: string): Setting<string | null> => ({ ...text("formula", help), schema: formula.nullable() });

const parameters: Setting<Parameter[]> = {
  flag: "set",
  schema: z.array(parameterSchema),
  initial: [],
  argument: "name=value",
  help: "a slider's value, with its range as a=2:0:10; may repeat",
  parse(typed, previous) {
    const [name, numbers = ""] = typed.split("=").map((part) => part.trim());
    const [value, ...range] = numbers.split(":").map(parseNumber);
    return [...previous.filter((other) => other.name !== name), { name, value, ...(range.length && { range }) }];
  },
  format: (all) => all.map(({ name, value, range = [] }) => `${name}=${[value, ...range].join(":")}`),
};

export const PARAMETER_SETTINGS = { parameters };

export const FORMULA_SETTINGS = {
  formulas: repeated(
    "formula",
    formula,
    "formula",
    "in x and y: contours, or with == a curve; in theta: a polar curve; in datasets: a derived field; may repeat",
  ),
  exclusions: repeated("exclude", formula, "equation", "a curve along which formulas are cut; may repeat"),
  region: oneFormula("show only where this condition in x, y and f holds"),
  regionLine: toggle(false, "draw the region's boundary"),
  mesh: toggle(false, "draw the lines between the samples, or a mesh's wireframe"),
  meshFormulas: repeated(
    "mesh-formula",
    formula,
    "formula",
    "draw mesh lines of this formula in x, y and f; may repeat",
  ),
};
