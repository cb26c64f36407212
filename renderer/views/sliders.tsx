import { Pause, Play } from "lucide-react";
import type { ReactElement } from "react";
import { FIRST_VALUE } from "../../src/formula/parameters.ts";
import { parseIndex } from "../../src/model/address.ts";
import { frameAt } from "../../src/plot/animation.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import { slidersOf } from "../../src/plot/document/formulas.ts";
import { splitList } from "../../src/plot/document/setting.ts";
import type { View } from "../../src/plot/document/settings.ts";
import { tidy } from "../../src/plot/scales/format.ts";
import { parseSetting } from "../../src/plot/view.ts";
import { dependsOnTime } from "../../src/plot/views/sphere/settings.ts";
import { TextInput } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { togglePlaying } from "../state/player.ts";
import { useApp } from "../state/store.ts";
import { editView } from "../state/views.ts";
import { TimeSliders } from "./time-slider.tsx";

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
  const move = (to: number): void => editView({ data: frameAt(view, subjects, dim, to).data }, `slider ${dim}`);
  const playing = useApp((state) => state.playing === dim);
  const type = (typed: string): void => {
    if (!/^\d+$/.test(typed) || Number(typed) >= size) throw new Error(`it must be from 0 to ${size - 1}`);
    move(Number(typed));
  };
  return (
    <div className="slider">
      <span className="played">
        <IconButton
          icon={playing ? Pause : Play}
          label={playing ? "Pause" : `Play along ${name}`}
          onClick={() => togglePlaying(dim)}
        />
        <label htmlFor={`slider-${dim}`}>{name}</label>
      </span>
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

const FIRST_RANGE = [-5, 5];
const PARAMETER_STEPS = 1000;

function ParameterSlider({ view: { parameters }, name }: { view: View; name: string }): ReactElement {
  const { value = FIRST_VALUE, range } = parameters.findLast((given) => given.name === name) ?? {};
  const [low, high] = range ?? [Math.min(FIRST_RANGE[0], value), Math.max(FIRST_RANGE[1], value)];
  const set = (numbers: (string | number)[], gesture?: string): void =>
    editView({ parameters: parseSetting("parameters", `${name}=${numbers.join(":")}`, parameters) }, gesture);
  return (
    <div className="slider">
      <label htmlFor={`parameter-${name}`}>{name}</label>
      <input
        id={`parameter-${name}`}
        type="range"
        min={low}
        max={high}
        step={(high - low) / PARAMETER_STEPS}
        value={value}
        onChange={({ target }) => set([tidy(target.valueAsNumber, 10), low, high], `slider ${name}`)}
      />
      <TextInput
        label={`Value of ${name}`}
        value={String(value)}
        onCommit={(typed) => set([typed, ...(range && Number(typed) >= low && Number(typed) <= high ? range : [])])}
      />
      <TextInput
        label={`Range of ${name}`}
        value={`${low}, ${high}`}
        onCommit={(typed) => set([value, ...splitList(typed)])}
      />
    </div>
  );
}

export function Sliders({ view, subjects }: Props): ReactElement | null {
  const [first]: (Subject | undefined)[] = subjects;
  const current = first?.address.path.startsWith(view.data[0]?.path);
  const movable = first && current ? first.held.filter(({ dim }) => first.field.shape[dim] > 1) : [];
  const names = [...new Set([...subjects.flatMap(({ field }) => field.sliders ?? []), ...slidersOf(view)])];
  const timed = (view.view ?? first?.kind) === "sky" && (!first || dependsOnTime(view));
  if (!movable.length && !names.length && !timed) return null;
  return (
    <div className="sliders">
      {movable.map(({ dim, text }) => (
        <Slider key={dim} {...{ view, subjects, dim, text }} />
      ))}
      {timed && <TimeSliders view={view} />}
      {names.map((name) => (
        <ParameterSlider key={name} {...{ view, name }} />
      ))}
    </div>
  );
}
