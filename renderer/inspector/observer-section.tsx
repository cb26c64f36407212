import type { ReactElement } from "react";
import { useDeferredValue, useMemo } from "react";
import { unlessFaulty } from "../../src/model/errors.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { formatNumber } from "../../src/plot/scales/format.ts";
import { observerOf } from "../../src/plot/views/sphere/settings.ts";
import { NO_FILE } from "../../src/reader/protocol.ts";
import { namedPlaces } from "../../src/sphere/atlas.ts";
import type { Target } from "../../src/sphere/bodies.ts";
import { bodiesSeenFrom, findTarget } from "../../src/sphere/bodies.ts";
import { isoSecond, nextPassage, SEARCHED_DAYS, stayingText } from "../../src/sphere/rise-set.ts";
import { useAnswer } from "../controls/hooks.ts";
import { Row, Section, TextInput } from "../controls/inputs.tsx";
import { sentence } from "../controls/parts.tsx";
import { editView, UNZOOMED } from "../state/views.ts";
import { ChoiceSetting, TextSetting } from "./settings.tsx";

const FOUND_ZOOM = 4;

function PassageRows({ view, target }: { view: LayerView; target: Target }): ReactElement {
  // The search takes a few frames' time, so it waits for a dragged slider to rest.
  const { time, location, world, limb, altitude } = useDeferredValue(view);
  const passage = useMemo(
    () => nextPassage(target, observerOf({ time, location, world }), { limb, altitude }),
    [target, time, location, world, limb, altitude],
  );
  const { rise, set, culmination } = passage;
  const when = (at: number | undefined): string =>
    at === undefined
      ? `not within ${SEARCHED_DAYS} local days`
      : `${isoSecond(at + 30_000)
          .slice(0, 16)
          .replace("T", " ")} UTC`;
  const staying = stayingText(target, passage, { limb, altitude });
  return (
    <div role="status" aria-label={`Rise and set of ${target.name}`}>
      {staying ? <p className="hint">{sentence(staying)}</p> : <Row label={`${target.name} rises`}>{when(rise)}</Row>}
      {culmination && (
        <Row label={`Highest, ${formatNumber(Math.round(culmination.altitude))}°`}>{when(culmination.time)}</Row>
      )}
      {!staying && <Row label="Sets">{when(set)}</Row>}
    </div>
  );
}

export function ObserverSection({ view, open }: { view: LayerView; open: boolean }): ReactElement {
  const { result: atlas } = useAnswer(NO_FILE, "skyAtlas", {});
  const places = useMemo(() => (atlas ? namedPlaces(atlas) : []), [atlas]);
  const names = useMemo(
    () => [...new Set([...bodiesSeenFrom(view.world), ...places.map(([name]) => name)])],
    [places, view.world],
  );
  const target = useMemo(
    () => unlessFaulty(() => findTarget(view.find ?? "Sun", view.world, places)),
    [view.find, view.world, places],
  );
  const find = (text: string): void =>
    editView(
      text
        ? {
            ...UNZOOMED,
            find: findTarget(text, view.world, places).name,
            zoom: Math.max(FOUND_ZOOM, Number(view.zoom) || 0),
          }
        : { ...UNZOOMED, find: null },
    );
  return (
    <Section title="Observer, rise and set" open={open}>
      <Row label="Find">
        <TextInput
          label="Find"
          value={view.find ?? ""}
          placeholder="Mars, Vega, Orion, M31"
          suggestions={names}
          onCommit={find}
        />
      </Row>
      <TextSetting name="location" label="Lat, lon" placeholder={view.world === "earth" ? "Greenwich" : "0, 0"} />
      <TextSetting name="time" label="Time (UTC)" placeholder="now" />
      <ChoiceSetting
        name="world"
        label="Standing on"
        options={[
          ["earth", "The Earth"],
          ["moon", "The Moon"],
          ["mars", "Mars"],
        ]}
      />
      {view.altitude === null && (
        <ChoiceSetting
          name="limb"
          label="Rise by"
          options={[
            ["upper", "Upper limb"],
            ["centre", "Centre"],
            ["lower", "Lower limb"],
          ]}
        />
      )}
      <TextSetting name="altitude" label="At altitude" placeholder="horizon; -6 is civil twilight" />
      {target && <PassageRows view={view} target={target} />}
    </Section>
  );
}
