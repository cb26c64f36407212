import type { ReactElement } from "react";
import type { LayerView } from "../../src/plot/document/view.ts";
import { observerOf } from "../../src/plot/views/sphere/settings.ts";
import { isoSecond } from "../../src/sphere/rise-set.ts";
import { Button } from "../controls/parts.tsx";
import { editView } from "../state/views.ts";

const DAY_MILLISECONDS = 86_400_000;
const MINUTE_MILLISECONDS = 60_000;

/** The observer's time of day, and day of the year. */
export function TimeSliders({ view }: { view: LayerView }): ReactElement {
  const { time } = observerOf(view);
  const text = isoSecond(time);
  const [midnight, year] = [Math.floor(time / DAY_MILLISECONDS) * DAY_MILLISECONDS, new Date(time).getUTCFullYear()];
  const slider = (
    label: string,
    start: number,
    end: number,
    step: number,
    shown: string,
    last: ReactElement,
  ): ReactElement => {
    const position = Math.floor((time - start) / step);
    const move = (to: number): void =>
      editView(
        { time: isoSecond(Math.floor(time / MINUTE_MILLISECONDS) * MINUTE_MILLISECONDS + (to - position) * step) },
        label,
      );
    return (
      <div className="slider">
        <label htmlFor={`sky-${label}`}>{label}</label>
        <input
          id={`sky-${label}`}
          type="range"
          min={0}
          max={(end - start) / step - 1}
          value={position}
          aria-valuetext={shown}
          onChange={({ target }) => move(target.valueAsNumber)}
        />
        {last}
        <output>{shown}</output>
      </div>
    );
  };
  const now = (
    <Button disabled={!view.time} onClick={() => editView({ time: null })}>
      Now
    </Button>
  );
  return (
    <>
      {slider("Time", midnight, midnight + DAY_MILLISECONDS, MINUTE_MILLISECONDS, `${text.slice(11, 16)} UTC`, now)}
      {slider("Date", Date.UTC(year, 0), Date.UTC(year + 1, 0), DAY_MILLISECONDS, text.slice(0, 10), <span />)}
    </>
  );
}
