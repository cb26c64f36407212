import { Pause, Play } from "lucide-react";
import type { ReactElement } from "react";
import { FIRST_VALUE } from "../../src/formula/parameters.ts";
import { parseIndex } from "../../src/model/address.ts";
import { type Dial, dialsOf, frameAt } from "../../src/plot/dials.ts";
import { slidersOf } from "../../src/plot/document/formulas.ts";
import { splitList } from "../../src/plot/document/setting.ts";
import type { View } from "../../src/plot/document/view.ts";
import { settingsOf } from "../../src/plot/edit.ts";
import { offersComputing } from "../../src/plot/reducing.ts";
import { tidy } from "../../src/plot/scales/format.ts";
import { parseSetting } from "../../src/plot/settings.ts";
import { type Lineup, leadOf } from "../../src/plot/views/common/scene.ts";
import { dependsOnTime } from "../../src/plot/views/sphere/settings.ts";
import { Choice, TextInput } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { ComputeBar } from "../inspector/compute-bar.tsx";
import { SliderMenu } from "../inspector/compute-menu.tsx";
import { togglePlaying } from "../state/player.ts";
import { setState, useApp } from "../state/store.ts";
import { changeView, editView } from "../state/views.ts";
import { SliderBox } from "./slider-box.tsx";
import { TimeSliders } from "./time-slider.tsx";

interface Props {
  view: View;
  lineup: Lineup;
}

const SPEEDS: [number, string][] = [
  [0.25, "¼×"],
  [0.5, "½×"],
  [1, "1×"],
  [2, "2×"],
  [Number.POSITIVE_INFINITY, "Max"],
];

function SpeedChoice(): ReactElement {
  const speed = useApp(({ playSpeed }) => playSpeed);
  return <Choice label="Speed" options={SPEEDS} value={speed} onChange={(playSpeed) => setState({ playSpeed })} />;
}

/** `place` is the dial's among the picture's. */
function Slider({ view, lineup, dial, place }: Props & { dial: Dial; place: number }): ReactElement {
  const { subject, dim, name, size, text } = dial;
  const { field } = subject;
  // The view may be ahead of what has been read, as it is in a drag.
  const pick = parseIndex(view.layers[dial.layer].data[0].index, field.shape)[dim];
  const position = pick.dropped ? pick.start : subject.plan.picks[dim].start;
  const move = (to: number): void => changeView((latest) => frameAt(latest, lineup, dial, to), `slider ${place}`);
  const playing = useApp((state) => state.playing === place);
  return (
    <div className="slider">
      <span className="played">
        <IconButton
          icon={playing ? Pause : Play}
          label={playing ? "Pause" : `Play along ${name}`}
          onClick={() => togglePlaying(place)}
        />
        <label htmlFor={`slider-${place}`}>{name}</label>
        {playing ? <SpeedChoice /> : <SliderMenu layer={lineup.layers[dial.layer]} dim={dim} />}
      </span>
      <input
        id={`slider-${place}`}
        type="range"
        min={0}
        max={size - 1}
        value={position}
        aria-valuetext={text}
        onChange={({ target }) => move(target.valueAsNumber)}
      />
      <SliderBox {...{ view, dial, position, move }} />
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

export function Sliders({ view, lineup }: Props): ReactElement | null {
  const isCurrent = ({ layer, subject }: Dial): boolean =>
    subject.address.path.startsWith(view.layers[layer].data[0]?.path);
  const dials = dialsOf(lineup);
  const names = lineup.layers.flatMap(({ index, subjects }) =>
    view.layers[index].hidden
      ? []
      : [...subjects.flatMap(({ field }) => field.sliders ?? []), ...slidersOf(settingsOf(view, index))],
  );
  const lead = leadOf(lineup);
  const moving = !lead.subjects.length || view.layers.some((_, index) => dependsOnTime(settingsOf(view, index)));
  const timed = lead.needs.surface === "sky" && moving;
  if (!dials.length && !names.length && !timed && !offersComputing(lead)) return null;
  return (
    <div className="sliders">
      {dials.map(
        (dial, place) =>
          isCurrent(dial) && <Slider key={`${dial.layer} ${dial.dim}`} {...{ view, lineup, dial, place }} />,
      )}
      {timed && <TimeSliders view={settingsOf(view)} />}
      {[...new Set(names)].map((name) => (
        <ParameterSlider key={name} {...{ view, name }} />
      ))}
      <ComputeBar layer={lead} />
    </div>
  );
}
