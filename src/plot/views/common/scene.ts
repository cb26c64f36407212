import type { AtlasLines, SkyAtlas } from "../../../sphere/atlas.ts";
import type { LayerData, LayerSubjects } from "../../data/layer-data.ts";
import { type AxisData, mergeAxes } from "../../data/subject/axis-data.ts";
import { isShown } from "../../layers/painting.ts";

/** A view's layers, with all that is known of them before their values are read. */
export interface Lineup<Loaded extends LayerSubjects = LayerSubjects> {
  /** The name of the view that shows them. */
  kind: string;
  /** Why that view, in a phrase that can follow "since". */
  why: string;
  layers: Loaded[];
  lead: number;
  /** Where the lead has no date, the layer and the dimension whose dates the later layers follow. */
  clock?: { layer: number; dim: number };
}

/** What surrounds the data on a sphere. */
export interface Scenery {
  coasts?: AtlasLines;
  borders?: AtlasLines;
  sky?: SkyAtlas;
  figures?: AtlasLines;
}

/** The series along one dimension through a picked sample. */
export interface PickedSeries {
  layer: LayerData;
  /** The sample's index along it. */
  marked: number;
}

/** The data of a view, ready to be drawn with any style, range and size. */
export interface Scene extends Lineup<LayerData> {
  scenery?: Scenery;
  picked?: PickedSeries[];
}

export const leadOf = <Loaded extends LayerSubjects>({ layers, lead }: Lineup<Loaded>): Loaded => layers[lead];

/** The layers that are drawn, less those that have nothing to draw. */
export const shownLayers = ({ layers }: Scene): LayerData[] =>
  layers.filter((layer) => isShown(layer) && !layer.subjects.some(({ absent }) => absent));

/** The x axis of layers that share only that. It has the lead's units and name, and spans what is drawn. */
export function abscissaOf(scene: Scene): AxisData {
  const xOf = ({ lines, fields }: LayerData): AxisData[] => (lines ? [lines.x] : fields.map(({ x }) => x));
  const [named] = xOf(leadOf(scene));
  const shown = shownLayers(scene).flatMap(xOf);
  if (!shown.length) return named;
  const { extent, padded, minPositive } = mergeAxes(shown);
  return { ...named, extent, padded, minPositive };
}
