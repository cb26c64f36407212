// The layers within one frame: drawn in their order, and read under the pointer.

import type { Point, Rect } from "../../drawing/marks.ts";
import type { Figure } from "../../figure/figure.ts";
import type { Site } from "../../figure/layout.ts";
import type { GpuLayer, Panel, Probe, Reading } from "../../figure/picture.ts";
import { drawVectors } from "../../layers/arrows.ts";
import type { Drawing, PaintedLayer } from "../../layers/fields/layer-type.ts";
import { type Plotted, plottedOf, type Sample } from "../../layers/fields/plotted.ts";
import { layerName } from "../../layers/keys.ts";
import { isShown } from "../../layers/painting.ts";
import { needsTracing } from "../../layers/tracing/isoline-marks.ts";
import { Scale } from "../../scales/scale.ts";
import { PlaneSpace } from "../../spaces/plane-space.ts";
import type { Space } from "../../spaces/space.ts";
import type { FieldSite } from "./field-layout.ts";

/** A layer's field in one frame. One that repeats round a plane has a space for each turn. */
interface FieldInFrame {
  layer: PaintedLayer;
  field: number;
  spaces: Space[];
}

const shiftedBy = ({ transform, domain, pixels }: Scale, turn: number): Scale =>
  new Scale(transform, [domain[0] - turn, domain[1] - turn], pixels);

function turnedBy(space: Space, [alongX, alongY]: Point): Space {
  if (!(alongX || alongY) || space.kind !== "plane") return space;
  return new PlaneSpace(shiftedBy(space.x, alongX), shiftedBy(space.y, alongY));
}

/** A layer with fewer fields than the picture has panels shows its first in the rest. */
export function fieldsIn(site: FieldSite, layers: PaintedLayer[], panel: number): FieldInFrame[] {
  return layers.flatMap((layer) => {
    const field = panel < layer.plotted.length ? panel : 0;
    const plotted: Plotted | undefined = layer.plotted[field];
    if (!plotted || !isShown(layer) || plotted.subject?.absent) return [];
    const space = layer.leads ? site.space : (site.spaceFor?.(layer, plotted) ?? site.space);
    return [{ layer, field, spaces: layer.turns?.map((turn) => turnedBy(space, turn)) ?? [space] }];
  });
}

export function drawField(
  figure: Figure,
  site: Site,
  { layer, field, spaces }: FieldInFrame,
  notes: Set<string>,
): Drawing {
  const { type, view } = layer;
  const drawings = spaces.map((space, turn): Drawing => {
    const placed = { figure, site: { ...site, space }, layer, field, repeated: turn > 0, notes };
    const { layers, marks } = type.draw(placed);
    const alsoVectors = view.vectors !== "none" && !type.needs?.vectors ? drawVectors(view.vectors, placed) : [];
    return { layers, marks: [...marks, ...alsoVectors] };
  });
  return { layers: drawings.flatMap(({ layers }) => layers), marks: drawings.flatMap(({ marks }) => marks) };
}

/** As few as keep the order: a new one starts where the GPU must draw over lines or marks that are vectors. */
export function inSheets(drawings: Drawing[]): Drawing[] {
  const sheets: Drawing[] = [{ layers: [], marks: [] }];
  const isAllTraced = (layer: GpuLayer): boolean =>
    layer.kind === "field" && layer.paint.fill === "none" && needsTracing(layer);
  for (const { layers, marks } of drawings) {
    const last = sheets[sheets.length - 1];
    const overMarks = last.marks.length > 0 && layers.length > 0;
    const overTraced = last.layers.some(needsTracing) && !layers.every(isAllTraced);
    if (overMarks || overTraced) sheets.push({ layers: [], marks: [] });
    sheets[sheets.length - 1].layers.push(...layers);
    sheets[sheets.length - 1].marks.push(...marks);
  }
  return sheets;
}

export const exposuresOf = (frame: Rect, fields: FieldInFrame[]): Panel["exposures"] =>
  fields.map(({ layer, field, spaces }) => ({ layer: layer.index, field, frame, spaces }));

function sampleUnder(plotted: Plotted, spaces: Space[], pointer: Point): { sample: Sample; space: Space } | undefined {
  for (const space of spaces) {
    const point = space.fromPage(pointer);
    const sample = point && plotted.sampleAt(point, space);
    if (sample) return { sample, space };
  }
  return undefined;
}

/** A field's value, unless only its vectors are drawn, and those vectors' components. A dot says where it is. */
function readingsOf(site: Site, { layer, field, spaces }: FieldInFrame, pointer: Point, withField: boolean): Reading[] {
  const components = layer.vectors?.[field]?.map(plottedOf) ?? [];
  const shown = layer.type.needs?.vectors ? undefined : layer.plotted[field];
  const others = components.filter(({ subject }) => subject?.field.path !== shown?.subject?.field.path);
  return [...(shown && withField ? [shown] : []), ...others].flatMap((plotted) => {
    const found = sampleUnder(plotted, spaces, pointer);
    const { value, exact, units, at, which } = found?.sample ?? {};
    const onPage = plotted.dots && at && found?.space.toPage(at);
    const place = onPage && site.space.fromPage(onPage);
    const title = plotted.subject?.field.name.trim() ?? plotted.title;
    const name = place
      ? `${title} (${site.describe(place).join(", ")})`
      : which && plotted === shown
        ? `${title} (${which})`
        : title;
    return value === undefined && !exact ? [] : [{ name, layer: layer.index, value, exact, units }];
  });
}

export function probeFields(site: Site, fields: FieldInFrame[], pointer: Point): Probe | undefined {
  const point = site.space.fromPage(pointer);
  if (!point) return undefined;
  const lead = fields.find(({ layer }) => layer.leads && !layer.type.needs?.vectors);
  const found = lead && sampleUnder(lead.layer.plotted[lead.field], lead.spaces, pointer);
  const { at = point, index, which, ...reading } = found?.sample ?? {};
  const probe: Probe = {
    ...reading,
    place: [...site.describe(at), ...(which ? [which] : [])],
    marker: index && site.space.toPage(at),
    sample: index && lead && { subject: lead.field, index },
  };
  // The place that is given is that of the lead's sample, so the others are read there. Dots and edges are picked by the pointer.
  const others = fields.flatMap((inFrame) => {
    const { dots, edges } = inFrame.layer.plotted[inFrame.field];
    return readingsOf(site, inFrame, (!dots && !edges && probe.marker) || pointer, inFrame !== lead);
  });
  return others.length ? { ...probe, name: lead && layerName(lead.layer), others } : probe;
}
