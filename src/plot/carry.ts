// What a dataset's first view takes over from the picture that was on show before it.

import { formatAddress } from "../model/address.ts";
import type { Coordinate, Dimension } from "../model/field.ts";
import type { Reader } from "../reader/protocol.ts";
import { indexOfValue, wholeCoordinate } from "./by-value.ts";
import { layerContext, type ViewContext } from "./data/cache/context.ts";
import { onSphere, type Subject } from "./data/subject/subject.ts";
import { heldAddress } from "./dials.ts";
import type { LayerView, View } from "./document/view.ts";
import { edited, settingsOf } from "./edit.ts";
import { loadSubjects } from "./lineup.ts";
import { leadOf } from "./views/common/scene.ts";
import { middlePlaceOf, poseOf } from "./views/sphere/pose.ts";

/** A view, with its lead's first dataset as it lies in the picture. */
interface Side {
  view: LayerView;
  kind: string;
  subject: Subject;
}

/** A view that has only its dataset has nothing to hand on. */
export function hasBearings(view: View): boolean {
  const { data, view: kind, projection, center, zoom, xRange, yRange } = settingsOf(view);
  return data.length > 0 && Boolean(data[0].index ?? kind ?? projection ?? center ?? zoom ?? xRange ?? yRange);
}

const succeeds = (attempt: Promise<unknown>): Promise<boolean> =>
  attempt.then(
    () => true,
    () => false,
  );

const originOf = (coordinate: Coordinate | undefined): string =>
  JSON.stringify(coordinate && [coordinate.path, coordinate.index, coordinate.recipe]);

/** Whether a value along one means the same along the other. Units are converted, or refused, as it is looked up. */
function measureAlike(a: Dimension, b: Dimension): boolean {
  const [from, to] = [a.coordinate, b.coordinate];
  if (a.labels && b.labels && a.name === b.name) return true;
  if (from?.dims.length !== 1 || to?.dims.length !== 1) return false;
  if (from.time || to.time) return Boolean(from.time && to.time);
  if (Boolean(from.units) !== Boolean(to.units) || Boolean(from.down) !== Boolean(to.down)) return false;
  return a.name === b.name || (Boolean(from.role && from.units) && from.role === to.role);
}

async function heldLike(reader: Reader, from: Side, to: Side): Promise<Partial<LayerView>> {
  const { field, held } = to.subject;
  const { dims } = from.subject.field;
  let [address] = to.view.data;
  let differs = false;
  for (const { dim, index: first } of held) {
    const own = field.dims[dim];
    const isSame = ({ name, size, coordinate }: Dimension): boolean =>
      from.view.file === to.view.file &&
      name === own.name &&
      size === own.size &&
      originOf(coordinate) === originOf(own.coordinate) &&
      // Dimensions without names are numbered in each dataset anew.
      (Boolean(coordinate) || !/^dim \d/.test(name) || String(from.subject.field.shape) === String(field.shape));
    const same = from.subject.held.find((each) => isSame(dims[each.dim]));
    const alike = from.subject.held.filter((each) => measureAlike(dims[each.dim], own));
    const like = alike.length === 1 ? alike[0] : alike.find((each) => dims[each.dim].name === own.name);
    const index = same?.index ?? (like && (await indexOfValue(reader, field, dim, like.text).catch(() => undefined)));
    differs ||= (index ?? first) !== first;
    address = heldAddress(address, field, dim, index ?? first);
  }
  return differs ? { data: [address] } : {};
}

const placesOf = ({ view, subject: { x, y, field } }: Side): string =>
  JSON.stringify([view.file, originOf(x), originOf(y), field.topology?.key, field.healpix, field.geometry.frame]);

/** The zoom is kept where the new dataset has something in the middle of the picture. */
async function posedLike(reader: Reader, from: Side, to: Side): Promise<Partial<LayerView>> {
  const [before, after] = [from, to].map(({ subject }) => subject.field.geometry);
  if (before.surface !== after.surface) return {};
  const { projection, center, zoom, shift, roll, parallels, frame } = from.view;
  const view = from.kind === to.kind ? null : from.kind;
  const pose = { view, projection, center, zoom, shift, roll, parallels, frame };
  if (placesOf(from) === placesOf(to) || !(projection ?? center ?? zoom)) return pose;
  const hints = { sky: before.surface === "sky", round: from.kind === "globe", frame: before.frame, spread: [] };
  const middle = !frame && before.frame === after.frame ? middlePlaceOf(poseOf(from.view, hints)) : undefined;
  const text = middle && formatAddress({ path: to.subject.field.path, index: `lon=${middle[0]},lat=${middle[1]}` });
  if (text && (await succeeds(reader("resolve", { text })))) return pose;
  return { view, projection, zoom: projection ? "fit" : null };
}

async function rangeFits(reader: Reader, from: Side, to: Side, axis: "x" | "y"): Promise<boolean> {
  const range = from.view[`${axis}Range`];
  const [before, after] = [from, to].map(({ subject }) => subject[axis]);
  const isValues = ({ subject: { needs, upright } }: Side): boolean =>
    Boolean(upright) || (axis === "y" && needs.form !== "field");
  if (!range || isValues(from) || isValues(to)) return false;
  if (!before || !after) {
    const sizeOf = ({ subject: { field, plan } }: Side): string => `${field.shape} ${plan[`${axis}Dim`]}`;
    return !before && !after && sizeOf(from) === sizeOf(to);
  }
  if (from.view.file === to.view.file && originOf(before) === originOf(after)) return true;
  const [low, high] = range;
  if (before.time && after.time && typeof low === "string" && typeof high === "string") {
    const dim = to.subject.plan[`${axis}Dim`];
    const reaches = (date: string): Promise<boolean> =>
      succeeds(indexOfValue(reader, to.subject.field, dim ?? 0, date));
    return (await reaches(low)) && reaches(high);
  }
  if (before.time || after.time || before.name !== after.name || before.units !== after.units) return false;
  const values = await wholeCoordinate(reader, after);
  return values.some((value) => (value - Number(low)) * (value - Number(high)) <= 0);
}

async function zoomedLike(reader: Reader, from: Side, to: Side): Promise<Partial<LayerView>> {
  if (onSphere(from.subject) && onSphere(to.subject)) return posedLike(reader, from, to);
  if ([from, to].some(({ subject: { needs } }) => needs.space !== "plane" || needs.form === "table")) return {};
  return {
    xRange: (await rangeFits(reader, from, to, "x")) ? from.view.xRange : null,
    yRange: (await rangeFits(reader, from, to, "y")) ? from.view.yRange : null,
  };
}

async function sideOf(context: ViewContext): Promise<Side | undefined> {
  const lineup = await loadSubjects(context);
  const [subject] = leadOf(lineup).subjects;
  return subject && { view: settingsOf(context.view), kind: lineup.kind, subject };
}

/** The view of `next`, with the date, the level, the zoom and the projection of `before` where they fit. */
export async function carriedOver(before: ViewContext, next: ViewContext): Promise<View> {
  const [from, to] = await Promise.all([before, next].map(sideOf));
  if (!from || !to) return next.view;
  const { cached } = layerContext(next, to.view);
  return edited(next.view, { ...(await heldLike(cached, from, to)), ...(await zoomedLike(cached, from, to)) });
}
