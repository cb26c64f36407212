// What a picture keeps when its lead is removed.

import type { TimeEncoding } from "../model/time.ts";
import { placeOnAxis } from "../time/axis-time.ts";
import { calendarOf, toSeconds } from "../time/encoding.ts";
import { formatIso } from "../time/iso.ts";
import type { View } from "./document/view.ts";
import { edited, withoutLayers } from "./edit.ts";
import { type Lineup, leadOf } from "./views/common/scene.ts";

const DECIMALS = 6;

/** A date means the same whatever units the next lead counts in. `round` keeps the ends of a narrow range apart. */
function asDate(time: TimeEncoding, end: number | string, round: (value: number) => number): string {
  if (typeof end === "string") return end;
  const exact = toSeconds(time, placeOnAxis(time, end));
  const parts = round((exact - Math.floor(exact)) * 10 ** DECIMALS);
  const decimals = String(parts % 10 ** DECIMALS).padStart(DECIMALS, "0");
  return formatIso(
    calendarOf(time),
    Math.floor(exact) + Math.floor(parts / 10 ** DECIMALS),
    decimals.replace(/0+$/, ""),
  );
}

/** The layer that takes over stays on the slice that it had followed the lead to, and within the same dates. */
export function withoutLayer(view: View, lineup: Lineup | undefined, removed: number): View {
  const rest = withoutLayers(view, (_, index) => index === removed) ?? view;
  if (removed !== view.lead || rest === view || !lineup) return rest;
  const heir = rest.lead < removed ? rest.lead : rest.lead + 1;
  const [subject] = lineup.layers[heir].subjects;
  if (!subject) return rest;
  const held = edited(rest, { data: [{ ...view.layers[heir].data[0], index: subject.address.index }] });
  const time = leadOf(lineup).subjects[0]?.x?.time;
  // Over a plane, the heir may have been turned to fit, and then has its time along y again.
  const keepsTimeAlongX = subject.x?.time && (subject.needs.form === "series" || subject.needs.alongTime);
  if (!time || !view.xRange || !keepsTimeAlongX) return held;
  const [from, to] = view.xRange;
  return edited(held, { xRange: [asDate(time, from, Math.floor), asDate(time, to, Math.ceil)] });
}
