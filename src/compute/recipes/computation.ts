import type { Address } from "../../model/address.ts";
import type { Field } from "../../model/field.ts";
import type { Files } from "../../model/files.ts";
import type { Numbers } from "../../model/numbers.ts";
import type { Recipe } from "../../model/recipe.ts";
import type { TimeEncoding } from "../../model/time.ts";

/** Values, with what the steps above them need to know. */
export interface Computed extends Numbers {
  time?: TimeEncoding;
  /** The paths of the datasets that formulas name. */
  named?: string[];
  /** The letters of formulas that are sliders. */
  sliders?: string[];
}

/** What a recipe is applied to. */
export interface Target {
  files: Files;
  address: Address;
  raw: boolean;
  /** Opens an input: that of this target, but for `changes`. Without a recipe, it is the stored values. */
  open(recipe: Recipe | undefined, changes?: Partial<Pick<Target, "files" | "address">>): Promise<Computed>;
  /** What describes such an input. */
  field(recipe: Recipe | undefined): Promise<Field>;
}

/** One kind of recipe. */
export interface Computation<R extends Recipe> {
  /** Each result depends on nothing but the input's value in the same place. */
  pointwise?: boolean;
  open(recipe: R, target: Target): Promise<Computed>;
  /** What it makes of the field that describes its input. A kind that makes coordinates has none. */
  describe?(recipe: R, input: Field, target: Target): Promise<Field>;
}
