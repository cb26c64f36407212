import type { ReactElement } from "react";
import { parseIndex } from "../../src/model/address.ts";
import type { Subject } from "../../src/plot/load/subject.ts";
import { withHeldIndex } from "../../src/plot/view/plan.ts";
import type { View } from "../../src/plot/view/settings.ts";
import { TextInput } from "../inspector/controls.tsx";
import { editView } from "../state/views.ts";

interface Props {
  view: View;
  subjects: Subject[];
}

function Slider({ view, subjects, dim, text }: Props & { dim: number; text: string }): ReactElement {
  const { field, address } = subjects[0];
  const { name, size } = field.dims[dim];
  const position =
    view.data[0].index === address.index
      ? subjects[0].plan.picks[dim].start
      : parseIndex(view.data[0].index, field.shape)[dim].start;
  const move = (to: number): void => editView({ data: withHeldIndex(view, subjects, dim, to) }, `slider ${dim}`);
  const type = (typed: string): void => {
    if (!/^\d+$/.test(typed) || Number(typed) >= size) throw new Error(`it must be from 0 to ${size - 1}`);
    move(Number(typed));
  };
  return (
    <div className="slider">
      <label htmlFor={`slider-${dim}`}>{name}</label>
      <input
        id={`slider-${dim}`}
        type="range"
        min={0}
        max={size - 1}
        value={position}
        aria-valuetext={text}
        onChange={({ target }) => move(target.valueAsNumber)}
      />
      <TextInput label={`Index along ${name}`} value={String(position)} onCommit={type} />
      <output title={text}>{field.dims[dim].coordinate || field.dims[dim].labels ? text : `of ${size}`}</output>
    </div>
  );
}

export function Sliders({ view, subjects }: Props): ReactElement | null {
  const { held, field, address } = subjects[0];
  const movable = held.filter(({ dim }) => field.shape[dim] > 1);
  if (!movable.length || !address.path.startsWith(view.data[0]?.path)) return null;
  return (
    <div className="sliders">
      {movable.map(({ dim, text }) => (
        <Slider key={dim} {...{ view, subjects, dim, text }} />
      ))}
    </div>
  );
}
