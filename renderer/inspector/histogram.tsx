import type { ReactElement } from "react";
import { Slider, SliderThumb, SliderTrack } from "react-aria-components";
import type { Interval, Transform } from "../../src/model/transform.ts";
import type { Statistics } from "../../src/plot/paint/statistics.ts";
import { formatNumber, roundTo } from "../../src/plot/scales/format.ts";
import { Scale } from "../../src/plot/scales/scale.ts";
import { editView } from "../state/views.ts";

export const BINS = 50;
const STEPS = 200;

interface Props {
  statistics: Statistics;
  transform: Transform;
  /** What the histogram spans. */
  extent: Interval;
  /** What the colours span. */
  range: Interval;
  /** The counts over every value, once they are known; until then, those of a sample. */
  exact?: number[];
}

/** The distribution of the values, with a handle at each end of the colour range. */
export function Histogram({ statistics, transform, extent, range, exact }: Props): ReactElement {
  const scale = new Scale(transform, extent, [0, STEPS]);
  const counts = exact ?? new Array<number>(BINS).fill(0);
  for (const value of exact ? [] : statistics.sample) {
    const bin = Math.floor((scale.toPixel(value) / STEPS) * BINS);
    if (!Number.isNaN(bin)) counts[Math.max(0, Math.min(BINS - 1, bin))]++;
  }
  // The square root keeps thin tails visible beside a tall peak.
  const bars = counts
    .map((count, bin) => `M${bin} 1h0.85v${-Math.sqrt(count / Math.max(1, ...counts))}h-0.85Z`)
    .join("");
  const positions = range.map((end) => Math.round(Math.max(0, Math.min(STEPS, scale.toPixel(end)))));
  const move = (moved: number[]): void => {
    const ends = moved.map((at, i) =>
      at === positions[i]
        ? range[i]
        : roundTo(scale.toValue(at), Math.abs(scale.toValue(at + 0.5) - scale.toValue(at))),
    );
    if (ends[0] < ends[1]) editView({ valueRange: ends as Interval }, "value range");
  };
  return (
    <Slider
      className="histogram"
      aria-label="Colour range"
      minValue={0}
      maxValue={STEPS}
      value={positions}
      onChange={move}
    >
      <SliderTrack>
        <svg viewBox={`0 0 ${BINS} 1`} preserveAspectRatio="none" aria-hidden>
          <rect x={(positions[0] / STEPS) * BINS} width={((positions[1] - positions[0]) / STEPS) * BINS} height={1} />
          <path d={bars} />
        </svg>
        <SliderThumb index={0} aria-label="Lowest colour" />
        <SliderThumb index={1} aria-label="Highest colour" />
      </SliderTrack>
      <div className="ends">
        <span>{formatNumber(range[0], 4)}</span>
        <span>{formatNumber(range[1], 4)}</span>
      </div>
    </Slider>
  );
}
