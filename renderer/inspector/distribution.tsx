import type { ReactElement } from "react";
import { memo } from "react";
import { plural } from "../../src/model/text.ts";
import type { Interval, Transform } from "../../src/model/transform.ts";
import { along, transformOf } from "../../src/model/transform.ts";
import { statisticsRequest } from "../../src/plot/data/fields/exact-statistics.ts";
import type { Statistics } from "../../src/plot/paint/statistics.ts";
import { fullRange, robustRange } from "../../src/plot/paint/statistics.ts";
import { formatNumber } from "../../src/plot/scales/format.ts";
import type { ExactStatistics } from "../../src/reader/protocol.ts";
import { PRIORITY } from "../../src/reader/protocol.ts";
import type { Answer } from "../controls/hooks.ts";
import { useAnswer } from "../controls/hooks.ts";
import { selectedLineup, shownSettings, useApp } from "../state/store.ts";
import { BINS, Histogram } from "./histogram.tsx";

/** The bulk of the values and some room around it; outliers would squeeze all else into one bar. */
function histogramExtent(statistics: Statistics, transform: Transform): Interval | undefined {
  const [full, robust] = [fullRange(statistics, transform), robustRange(statistics, transform)];
  if (!full || !robust || robust[0] === robust[1]) return undefined;
  const [low, high] = [along(transform, robust, -0.5), along(transform, robust, 1.5)];
  return [low > full[0] ? low : full[0], high < full[1] ? high : full[1]];
}

function Figures({ result, progress, error, playing }: Answer<ExactStatistics> & { playing: boolean }): ReactElement {
  const shown = (value: number | undefined): string =>
    value === undefined ? "…" : result?.count ? formatNumber(value, 6) : "none";
  const missing = result && result.total - result.count;
  const counted =
    result && `${plural(result.count, "value")}${missing ? `, ${missing.toLocaleString("en-US")} missing` : ""}`;
  const waiting = playing ? "Pause to count" : `Counting${progress ? ` ${Math.round(100 * progress)}%` : "…"}`;
  const figures = { Lowest: result?.min, Highest: result?.max, Mean: result?.mean, Deviation: result?.deviation };
  return (
    <div className="figures" data-testid="statistics">
      {Object.entries(figures).map(([label, value]) => (
        <span key={label}>
          <span className="muted">{label}</span> {shown(value)}
        </span>
      ))}
      <span className={error ? "fault" : "muted"}>{error ?? counted ?? waiting}</span>
    </div>
  );
}

/** The histogram, and the statistics of every value in the slice, which are read behind the picture. */
export const Distribution = memo(({ layer, statistics, kind, threshold, low, high }: Props): ReactElement => {
  // Counting would unpack each frame a second time.
  const playing = useApp((state) => state.playing !== undefined);
  const subjects = useApp((state) => (playing ? undefined : selectedLineup(state)?.layers[layer]?.subjects));
  const file = useApp((state) => shownSettings(state, layer).file);
  const ignore = useApp((state) => shownSettings(state, layer).ignore);
  const transform = transformOf(kind, threshold);
  const extent = histogramExtent(statistics, transform);
  const request = subjects?.length === 1 ? statisticsRequest(subjects[0]) : undefined;
  const histogram = extent && { kind, threshold, range: extent, bins: BINS };
  const answer = useAnswer(file, "statistics", request && { ...request, histogram, ignore }, PRIORITY.statistics);
  return (
    <>
      {extent && <Histogram {...{ statistics, transform, extent }} range={[low, high]} exact={answer.result?.counts} />}
      {(request || playing) && <Figures {...answer} playing={playing} />}
    </>
  );
});

/** Plain values, so that a pan does not draw it again. */
interface Props extends Pick<Transform, "kind" | "threshold"> {
  layer: number;
  statistics: Statistics;
  /** What the colours span. */
  low: number;
  high: number;
}
