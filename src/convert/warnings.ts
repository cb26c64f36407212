// CSV and NPY have no attributes, so what decoding hid or guessed cannot be found out from them later.

import { countHidden } from "../compute/hidden.ts";
import { describeField } from "../conventions/field.ts";
import { meshNotesOf } from "../conventions/mesh-notes.ts";
import { openVariable } from "../conventions/open.ts";
import type { WriteOptions } from "../formats/write/content.ts";
import type { Address } from "../model/address.ts";
import { coordinatesOf } from "../model/field.ts";
import type { Note } from "../model/note.ts";
import { hiddenByRange } from "../model/note.ts";
import { product, whole } from "../model/selection.ts";
import type { Source } from "../model/source.ts";

async function hiddenValues(source: Source, address: Address, { checkpoint }: WriteOptions): Promise<Note[]> {
  const { limitedBy, shape, numeric } = (await openVariable(source, address)).quantity;
  if (!limitedBy || !numeric) return [];
  const hidden = await countHidden({ source }, address, {
    selection: shape.map(whole),
    progress: () => checkpoint(1),
  });
  return hidden ? [hiddenByRange(limitedBy, hidden, product(shape))] : [];
}

/** With `placed`, those about its coordinates too. */
export async function warningsOf(
  source: Source,
  address: Address,
  placed: boolean,
  options: WriteOptions,
): Promise<Note[]> {
  const field = placed ? await describeField(source, address.path) : undefined;
  const quantities = field ? [field, ...coordinatesOf(field)] : [(await openVariable(source, address)).quantity];
  const notes = [
    ...(await hiddenValues(source, address, options)),
    ...quantities.flatMap((one) => one.notes ?? []),
    ...(field?.topology ? await meshNotesOf(source, address.path) : []),
  ];
  const distinct = new Map(notes.filter(({ warning }) => warning).map((note) => [note.text, note]));
  return Array.from(distinct.values(), (note) => ({ ...note, text: `${address.path}: ${note.text}` }));
}
