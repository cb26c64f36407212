import type { Field } from "../../../model/field.ts";
import type { LoadContext } from "../../data/cache/context.ts";
import type { Needs } from "../../data/subject/needs.ts";
import type { OpenedField } from "../../data/subject/opened-field.ts";
import type { SettingTable } from "../../document/setting.ts";
import type { LayerView } from "../../document/view.ts";
import type { Canvas } from "../../drawing/marks.ts";
import type { Picture } from "../../figure/picture.ts";
import type { Scene } from "./scene.ts";

/** A dataset that is to be shown, for the views to bid for. */
export interface Offer extends OpenedField {
  view: LayerView;
  /** The dimensions along which the address leaves several samples, and how many. */
  dims: number[];
  sizes: number[];
}

/** What a view can claim a dataset on, the strongest first. */
export const GROUNDS = [
  "no picture is possible",
  "the instrument",
  "a frame was asked for",
  "its place",
  "its mesh",
  "scattered points",
  "too few dimensions",
  "levels were asked for",
  "the kind of its values",
  "the kind of its axes",
  "a few series",
  "separate samples",
  "any field",
] as const;

export interface Claim {
  ground: (typeof GROUNDS)[number];
  /** A phrase that can follow "since". */
  why: string;
}

/** A kind of picture. */
export interface ViewType {
  name: string;
  /** Its tab's. */
  title: string;
  /** Those that are its own, or that it shares with its like. */
  settings?: SettingTable;
  needs: Needs;
  /** In place of `needs`, where those depend on the dataset. */
  needsFor?(offer: Offer): Needs;
  /** Whether it gets a tab. */
  suits(field: Field, layers: number): boolean;
  /** It can show formulas, or itself, without a dataset. */
  sketches?: boolean;
  /** Where it would be the picture that a scientist wants. The strongest claim wins. */
  claim?(offer: Offer): Claim | undefined;
  /** Layers lie over each other in one frame, or each in its own. Without this, only the lead is shown. */
  layers?: "overlaid" | "stacked";
  /** It shows a lit body. */
  solid?: boolean;
  /** Adds what it needs besides the layers' data. */
  surround?(context: LoadContext, scene: Scene): Promise<Scene>;
  /** What it had to assume. */
  doubts?(scene: Scene): string[];
  /** It reads nothing, so it can run for every frame of a drag. A table has none. */
  compose?(scene: Scene, canvas: Canvas): Picture;
}
