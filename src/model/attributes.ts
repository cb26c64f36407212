import { float } from "./data-type.ts";
import { shownText } from "./exact-text.ts";
import type { Attribute } from "./source.ts";
import { beforeNul } from "./text.ts";
import { listOf } from "./values.ts";

export interface Attributed {
  attributes: Attribute[];
}

export const textAttribute = (name: string, ...values: string[]): Attribute => ({
  name,
  type: { class: "string" },
  values,
});

export const numberAttribute = (name: string, ...values: number[]): Attribute => ({
  name,
  type: float(8),
  values: Float64Array.from(values),
});

/** The first of `names` that the node has. Writers differ in letter case and padding, so an exact name only wins ties. */
export function attribute(node: Attributed, ...names: string[]): Attribute | undefined {
  for (const name of names) {
    const folded = name.toLowerCase();
    const found =
      node.attributes.find((candidate) => candidate.name === name) ??
      node.attributes.find((candidate) => candidate.name.trim().toLowerCase() === folded);
    if (found) return found;
  }
  return undefined;
}

export function textsOf(node: Attributed, name: string): string[] {
  return listOf(attribute(node, name)?.values ?? []).flatMap((value) =>
    typeof value === "string" ? [shownText(beforeNul(value)).trim()] : [],
  );
}

/** The first text among `names` that is not blank. */
export function textOf(node: Attributed, ...names: string[]): string | undefined {
  return names.map((name) => textsOf(node, name)[0]).find(Boolean);
}

/** An attribute's numbers, also where the writer stored them as text. */
export function numbersIn(source: Attribute | undefined): (number | bigint)[] {
  return listOf(source?.values ?? []).flatMap((value) => {
    if (typeof value === "number" || typeof value === "bigint") return [value];
    const words =
      typeof value === "string"
        ? beforeNul(value)
            .split(/[\s,]+/)
            .filter(Boolean)
        : [];
    const numbers = words.map((word) => Number(word.replace(/(?<=[\d.])f$/i, "")));
    return numbers.some(Number.isNaN) ? [] : numbers;
  });
}

export function numberOf(node: Attributed, ...names: string[]): number | undefined {
  const [first] = numbersIn(attribute(node, ...names));
  return first === undefined ? undefined : Number(first);
}
