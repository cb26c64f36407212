import type { FrameName } from "../../../model/field.ts";
import { namedPlaces } from "../../../sphere/atlas.ts";
import type { Target } from "../../../sphere/bodies.ts";
import { findTarget } from "../../../sphere/bodies.ts";
import { betweenFrames, frameAxes } from "../../../sphere/frames.ts";
import type { Observer } from "../../../sphere/observer.ts";
import type { Rotation } from "../../../sphere/vector.ts";
import { IDENTITY, rotate, unitVector } from "../../../sphere/vector.ts";
import type { Subject } from "../../data/subject/subject.ts";
import { fieldFormulas } from "../../document/formulas.ts";
import type { LayerView } from "../../document/view.ts";
import type { Plotted } from "../../layers/fields/plotted.ts";
import { layerName } from "../../layers/keys.ts";
import { leadOf, type Scene } from "../common/scene.ts";
import { EARTH_NOTATION } from "./frame-styles.ts";
import type { PoseHints } from "./pose.ts";
import type { Backdrop } from "./settings.ts";
import { BACKDROPS, FOUR_FRAMES, observerOf } from "./settings.ts";
/** All that a view and its data say of a sphere, before it has a place on the page. */
export interface Globe extends PoseHints {
  observer: Observer;
  axes: FrameName[];
  grids: FrameName[];
  backdrop: Backdrop[];
  found?: Target;
  /** From a panel's coordinates to those of the shown frame. */
  toShown(panel: number): Rotation;
}

export function backdropOf({ backdrop }: LayerView, hasData: boolean): Backdrop[] {
  return backdrop ?? (hasData ? [] : [...BACKDROPS]);
}

/** A globe is of whatever its data lies on; the other views say which they show. */
const isRound = (scene: Scene): boolean => !leadOf(scene).needs.surface;

export function showsSky(scene: Scene): boolean {
  const { needs, view, subjects } = leadOf(scene);
  if (needs.surface) return needs.surface === "sky";
  if (!subjects.length) return !fieldFormulas(view).length;
  return subjects[0].field.geometry.surface === "sky" || Boolean(view.dataFrame);
}

/** The frame that the file or the user gives a field. A formula is in the frame on show. */
export function statedFrame({ dataFrame, frame }: LayerView, subject: Subject | undefined): FrameName | undefined {
  if (!subject) return dataFrame ?? frame ?? undefined;
  return dataFrame ?? subject.field.geometry.frame ?? subject.x?.frame;
}

/** What a field is taken to be in where nothing says: the lead's frame, else equatorial. */
export function assumedFrame(scene: Scene): FrameName {
  const { view, subjects } = leadOf(scene);
  return (subjects[0] && statedFrame(view, subjects[0])) ?? "equatorial";
}

export function frameDoubts(scene: Scene): string[] {
  if (!showsSky(scene)) return [];
  return scene.layers.flatMap((layer) => {
    if (layer.subjects.every((subject) => statedFrame(layer.view, subject))) return [];
    if (layer.index === scene.lead) return ["the file names no frame, so the data is taken to be equatorial"];
    return [`the file names no frame for ${layerName(layer)}, so it is taken to be ${assumedFrame(scene)}`];
  });
}

/** `plotted` are the lead's fields. */
export function globeOf(view: LayerView, scene: Scene, plotted: Plotted[]): Globe {
  const sky = showsSky(scene);
  const observer = observerOf(view);
  const stated = plotted.map(({ subject }) => statedFrame(view, subject));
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
    round: isRound(scene),
    frame,
    observer,
    toShown,
    found,
    spread: spreads.includes(undefined) ? [] : spreads.flatMap((spread) => spread ?? []),
    target: found && frame && rotate(frameAxes(frame, observer), found.seenBy(observer).direction),
    axes: frame
      ? (view.axes ??
        (plotted.length && !isRound(scene)
          ? [frame]
          : [...new Set([frame, ...FOUR_FRAMES.filter((other) => !frame.startsWith(other))])]))
      : [],
    grids: frame ? (view.grid ?? [frame]) : [],
    backdrop: backdrop.filter((part) => part !== "ground" || frame === "horizon"),
  };
}

/** Such as "51°29′N 0°00′, 2030-06-21 22:00 UTC". */
export function observerText({ world, latitude, longitude, time }: Observer): string {
  const place = `${EARTH_NOTATION.latitude(latitude, 1 / 60)} ${EARTH_NOTATION.longitude(longitude, 1 / 60)}`;
  const on = { earth: "", moon: " on the Moon", mars: " on Mars" }[world];
  return `${place}${on}, ${new Date(time).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}
