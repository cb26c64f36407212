import type { FrameName } from "../../../model/field.ts";
import { frameOfField } from "../../../model/field.ts";
import type { AtlasLines, SkyAtlas } from "../../../sphere/atlas.ts";
import { namedPlaces } from "../../../sphere/atlas.ts";
import type { Target } from "../../../sphere/bodies.ts";
import { findTarget } from "../../../sphere/bodies.ts";
import { betweenFrames, frameAxes } from "../../../sphere/frames.ts";
import type { Observer } from "../../../sphere/observer.ts";
import type { Rotation } from "../../../sphere/vector.ts";
import { IDENTITY, rotate, unitVector } from "../../../sphere/vector.ts";
import { fieldFormulas } from "../../document/formulas.ts";
import type { View } from "../../document/settings.ts";
import type { Plotted } from "../../layers/fields/plotted.ts";
import type { FieldScene } from "../../load.ts";
import { liesOnSky } from "../choice.ts";
import { EARTH_NOTATION } from "./frame-styles.ts";
import type { PoseHints } from "./pose.ts";
import type { Backdrop } from "./settings.ts";
import { BACKDROPS, FOUR_FRAMES, observerOf } from "./settings.ts";
/** What surrounds the data on a sphere. */
export interface Scenery {
  coasts?: AtlasLines;
  borders?: AtlasLines;
  sky?: SkyAtlas;
  figures?: AtlasLines;
}

/** All that a view and its data say of a sphere, before it has a place on the page. */
export interface Globe extends PoseHints {
  observer: Observer;
  axes: FrameName[];
  grids: FrameName[];
  backdrop: Backdrop[];
  found?: Target;
  /** From a panel's coordinates to those of the shown frame. */
  toShown(panel: number): Rotation;
  notes: string[];
}

export function backdropOf({ backdrop }: View, hasData: boolean): Backdrop[] {
  return backdrop ?? (hasData ? [] : [...BACKDROPS]);
}

export const showsSky = ({ kind, view, subjects }: FieldScene): boolean =>
  kind === "sky" ||
  (kind === "globe" &&
    (subjects.length ? liesOnSky(subjects[0].field) || Boolean(view.dataFrame) : !fieldFormulas(view).length));

export function globeOf(view: View, scene: FieldScene, plotted: Plotted[]): Globe {
  const sky = showsSky(scene);
  const observer = observerOf(view);
  const stated = plotted.map(
    ({ subject }) => view.dataFrame ?? (subject ? (frameOfField(subject.field) ?? subject.x?.frame) : view.frame),
  );
  const frame = sky ? (view.frame ?? stated[0] ?? "equatorial") : undefined;
  const toShown = (panel: number): Rotation =>
    frame ? betweenFrames(stated[panel] ?? (plotted.length ? "equatorial" : frame), frame, observer) : IDENTITY;
  const spreads = plotted.map(({ spread }, i) => {
    const rotation = toShown(i);
    return spread?.().flatMap((point) => (Number.isNaN(point[0]) ? [] : [rotate(rotation, unitVector(...point))]));
  });
  const atlas = scene.scenery?.sky;
  const found = frame && view.find && atlas ? findTarget(view.find, observer.world, namedPlaces(atlas)) : undefined;
  const backdrop = sky ? backdropOf(view, plotted.length > 0) : [];
  return {
    sky,
    round: scene.kind === "globe",
    frame,
    observer,
    toShown,
    found,
    spread: spreads.includes(undefined) ? [] : spreads.flatMap((spread) => spread ?? []),
    target: found && frame && rotate(frameAxes(frame, observer), found.seenBy(observer).direction),
    axes: frame
      ? (view.axes ??
        (plotted.length && scene.kind !== "globe"
          ? [frame]
          : [...new Set([frame, ...FOUR_FRAMES.filter((other) => !frame.startsWith(other))])]))
      : [],
    grids: frame ? (view.grid ?? [frame]) : [],
    backdrop: backdrop.filter((part) => part !== "ground" || frame === "horizon"),
    notes:
      sky && plotted.some(({ subject }, i) => subject && !stated[i])
        ? ["the file names no frame, so the data is taken to be equatorial"]
        : [],
  };
}

/** Such as "51°29′N 0°00′, 2030-06-21 22:00 UTC". */
export function observerText({ world, latitude, longitude, time }: Observer): string {
  const place = `${EARTH_NOTATION.latitude(latitude, 1 / 60)} ${EARTH_NOTATION.longitude(longitude, 1 / 60)}`;
  const on = { earth: "", moon: " on the Moon", mars: " on Mars" }[world];
  return `${place}${on}, ${new Date(time).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}
