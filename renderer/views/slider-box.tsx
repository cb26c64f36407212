import type { ReactElement } from "react";
import { messageOf } from "../../src/model/errors.ts";
import { indexOfValue } from "../../src/plot/by-value.ts";
import type { Dial } from "../../src/plot/dials.ts";
import type { View } from "../../src/plot/document/view.ts";
import { readerIgnoring } from "../../src/reader/protocol.ts";
import { TextInput } from "../controls/inputs.tsx";
import { keepingReader } from "../state/cache.ts";
import { getState, notify, selectedView } from "../state/store.ts";

interface Props {
  view: View;
  dial: Dial;
  position: number;
  move(to: number): void;
}

/** A bare whole number is always an index. Anything else is a value, as is what follows an equals sign. */
export function SliderBox({ view, dial, position, move }: Props): ReactElement {
  const { subject, dim, name, size } = dial;
  const { coordinate, labels } = subject.field.dims[dim];
  const type = (typed: string): void => {
    const indices = `an index must be from 0 to ${size - 1}`;
    if (/^\d+$/.test(typed) && Number(typed) < size) {
      move(Number(typed));
      return;
    }
    if (!typed || (!coordinate && !labels)) throw new Error(indices);
    if (/^\d+$/.test(typed)) throw new Error(`${indices}; for the value, type =${typed}`);
    const { file, ignore } = view.layers[dial.layer];
    const reader = readerIgnoring(keepingReader(file, {}), ignore);
    const asked = selectedView(getState());
    indexOfValue(reader, subject.field, dim, typed.replace(/^=\s*/, "")).then(
      // The user may have moved on while the coordinate was read.
      (index) => selectedView(getState()) === asked && move(index),
      (error) => notify(messageOf(error)),
    );
  };
  return <TextInput label={`Index along ${name}`} value={String(position)} onCommit={type} />;
}
