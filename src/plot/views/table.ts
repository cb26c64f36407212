import type { Field } from "../../model/field.ts";
import type { ViewType } from "./common/view-type.ts";

function whyNoPicture({ numeric, shape, time }: Field): string | undefined {
  if (!numeric) return "its elements are no numbers";
  if (shape.includes(0)) return "it has no elements";
  return time && "its values are dates";
}

export const TABLE: ViewType = {
  name: "table",
  title: "Table",
  needs: { form: "table", space: "plane" },
  suits: () => true,
  claim({ field, dims }) {
    const why = whyNoPicture(field);
    if (why) return { ground: "no picture is possible", why };
    return dims.length ? undefined : { ground: "too few dimensions", why: "it is a single value" };
  },
};
