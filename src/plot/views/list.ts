import type { Needs } from "../data/subject/needs.ts";
import type { View } from "../document/view.ts";
import type { Lineup } from "./common/scene.ts";
import type { ViewType } from "./common/view-type.ts";
import { CONTOUR } from "./contour.ts";
import { GLOBE } from "./globe.ts";
import { HEATMAP } from "./heatmap.ts";
import { LINE } from "./line/view.ts";
import { MAP } from "./map.ts";
import { POLAR } from "./polar/view.ts";
import { SKY } from "./sky.ts";
import { STACK } from "./stack/view.ts";
import { SURFACE } from "./surface/view.ts";
import { TABLE } from "./table.ts";

/** In the order of the window's tabs. */
export const VIEW_TYPES: ViewType[] = [CONTOUR, HEATMAP, MAP, SKY, GLOBE, POLAR, SURFACE, LINE, STACK, TABLE];

/** The picture of a file's structure, which shows no dataset. */
export const GRAPH = "graph";

export const findViewType = (name: string | null): ViewType | undefined =>
  VIEW_TYPES.find((type) => type.name === name);

export const viewTypeOf = ({ kind }: Lineup): ViewType => findViewType(kind) ?? VIEW_TYPES[0];

/** For a view that names its kind. */
export const isStacked = ({ view }: Pick<View, "view">): boolean => findViewType(view)?.layers === "stacked";
export const spaceNamedBy = ({ view }: Pick<View, "view">): Needs["space"] | undefined =>
  findViewType(view)?.needs.space;
