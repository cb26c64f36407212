import type { Address } from "../../model/address.ts";
import { formatAddress, formatIndex, pickRange } from "../../model/address.ts";
import { DataError } from "../../model/errors.ts";
import { whole } from "../../model/selection.ts";
import { selectionOf } from "../view/plan.ts";
import type { LoadContext } from "./context.ts";
import type { FieldData } from "./scene.ts";
import { loadField } from "./scene.ts";
import type { Subject } from "./subject.ts";
import { loadSubject } from "./subject.ts";

/** A component's address in the slice that a subject shows. Dimensions are matched by name, else from the last. */
async function sliceLike({ cached, view }: LoadContext, { field, plan }: Subject, address: Address): Promise<Address> {
  if (address.index !== undefined) return address;
  const own = await cached("field", { path: address.path, raw: view.raw });
  const selection = selectionOf(plan);
  const picks = own.dims.map(({ name, size }, dim) => {
    const same = field.dims.findIndex((other) => other.name === name && other.size === size);
    const match = own.shape.length === field.shape.length && field.shape[dim] === size ? dim : same;
    return match < 0
      ? pickRange(whole(size))
      : { ...pickRange(selection[match]), dropped: match !== plan.xDim && match !== plan.yDim };
  });
  return { path: address.path, index: formatIndex(picks, own.shape) };
}

/** The two components that go over a subject's panel. */
export async function loadVectors(context: LoadContext, subject: Subject): Promise<FieldData[]> {
  const { view, cached } = context;
  const found =
    view.components[0] && view.components[1] ? undefined : await cached("vectorPair", { path: subject.field.path });
  return Promise.all(
    [0, 1].map(async (axis) => {
      const picked = view.components[axis];
      const text = picked ? formatAddress(picked) : found?.[axis];
      if (!text)
        throw new DataError(`there is no pair such as u and v beside ${subject.field.path}; name the two components`);
      const own = { ...context, view: { ...view, scatter: "contours" as const } };
      const address = await sliceLike(context, subject, await cached("resolve", { text }));
      return loadField(own, await loadSubject(own, address, subject.kind));
    }),
  );
}
