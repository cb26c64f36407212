import type { ReactElement } from "react";
import type { FrameName } from "../../src/model/field.ts";
import { FRAME_NAMES } from "../../src/model/field.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { formatNumber } from "../../src/plot/scales/format.ts";
import { FRAME_STYLES } from "../../src/plot/views/sphere/frame-styles.ts";
import type { Globe } from "../../src/plot/views/sphere/globe.ts";
import { backdropOf } from "../../src/plot/views/sphere/globe.ts";
import { poseOf } from "../../src/plot/views/sphere/pose.ts";
import type { Backdrop } from "../../src/plot/views/sphere/settings.ts";
import { BACKDROPS } from "../../src/plot/views/sphere/settings.ts";
import type { ProjectionName } from "../../src/sphere/projections/list.ts";
import { PROJECTION_NAMES, PROJECTIONS } from "../../src/sphere/projections/list.ts";
import { Check, Choice, Row, Section } from "../controls/inputs.tsx";
import { editView, UNZOOMED } from "../state/views.ts";
import { ChoiceSetting, SwitchSetting, TextSetting } from "./settings.tsx";

const FRAME_OPTIONS = FRAME_NAMES.map((name): [FrameName, string] => [name, FRAME_STYLES[name].title]);
const BACKDROP_TITLES: Record<Backdrop, string> = {
  stars: "Stars",
  names: "Names",
  figures: "Figures",
  "milky-way": "Milky Way",
  bodies: "Sun, Moon, planets",
  ground: "Ground",
};

const toggled = <T,>(list: T[], item: T, on: boolean): T[] =>
  on ? [...list, item] : list.filter((other) => other !== item);

export function ProjectionSection({ view, globe }: { view: LayerView; globe: Globe }): ReactElement {
  const pose = poseOf(view, globe);
  const options = PROJECTION_NAMES.map((name) => [name, PROJECTIONS[name].title] as const);
  return (
    <Section title={globe.sky ? "Sky" : "Map"} open>
      {!globe.round && (
        <Row label="Projection">
          <Choice<ProjectionName | null>
            label="Projection"
            value={view.projection}
            options={[[null, view.projection ? "Automatic" : `Automatic (${pose.projection.kind.title})`], ...options]}
            onChange={(projection) =>
              editView({
                projection,
                shift: [0, 0],
                ...(!pose.whole && globe.spread.length > 0 && { center: null, zoom: "fit" }),
              })
            }
          />
        </Row>
      )}
      {globe.frame && (
        <Row label="Frame">
          <Choice
            label="Frame"
            value={globe.frame}
            options={FRAME_OPTIONS}
            onChange={(frame) => editView({ ...UNZOOMED, frame })}
          />
        </Row>
      )}
      {globe.sky && view.data.length > 0 && (
        <ChoiceSetting name="dataFrame" label="Data is in" options={[[null, "As the file says"], ...FRAME_OPTIONS]} />
      )}
      <TextSetting
        name="center"
        label="Centre"
        placeholder={pose.center.map((angle) => formatNumber(angle, 4)).join(", ")}
      />
      <TextSetting name="zoom" label="Zoom" placeholder="1, or fit" />
      <TextSetting name="roll" label="Roll" placeholder="0" />
      {pose.projection.kind.cone && (
        <TextSetting name="parallels" label="Parallels" placeholder={pose.parallels.map(Math.round).join(", ")} />
      )}
      {!globe.sky && (
        <div className="checks">
          <SwitchSetting name="coastlines" label="Coasts" />
          <SwitchSetting name="borders" label="Borders" />
          <SwitchSetting name="graticule" label="Graticule" />
        </div>
      )}
    </Section>
  );
}

export function SkySections({
  view,
  globe,
  hasData,
}: {
  view: LayerView;
  globe: Globe;
  hasData: boolean;
}): ReactElement {
  const backdrop = backdropOf(view, hasData);
  return (
    <>
      <Section title="Axes and grids" open={!hasData}>
        {FRAME_OPTIONS.map(([frame, title]) => (
          <fieldset key={frame} className="frame-switches" aria-label={title}>
            <span>{title}</span>
            <Check
              label="Axis"
              checked={globe.axes.includes(frame)}
              onChange={(on) => editView({ axes: toggled(globe.axes, frame, on) })}
            />
            <Check
              label="Grid"
              checked={globe.grids.includes(frame)}
              onChange={(on) => editView({ grid: toggled(globe.grids, frame, on) })}
            />
          </fieldset>
        ))}
      </Section>
      <Section title="Backdrop">
        <div className="checks">
          {BACKDROPS.filter((part) => part !== "ground" || globe.frame === "horizon").map((part) => (
            <Check
              key={part}
              label={BACKDROP_TITLES[part]}
              checked={backdrop.includes(part)}
              onChange={(on) => editView({ backdrop: toggled(backdrop, part, on) })}
            />
          ))}
        </div>
      </Section>
    </>
  );
}
