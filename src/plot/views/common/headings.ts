import { labelOf } from "../../../model/field.ts";
import { DRAFT_NOTE } from "../../data/cache/sharpener.ts";
import { heldText } from "../../data/subject/subject.ts";
import { joinedLegends, type Legend, type Placement } from "../../drawing/legend.ts";
import type { Figure } from "../../figure/figure.ts";
import type { Headings } from "../../figure/layout.ts";
import type { PaintedLayer } from "../../layers/fields/layer-type.ts";
import type { Plotted } from "../../layers/fields/plotted.ts";
import { colorBarOf, layerKey, showsOneField } from "../../layers/keys.ts";
import { isShown } from "../../layers/painting.ts";

const BAR_GAP = 14;

/** A mean of a few slices looks as finished as that of all, so the picture itself must tell them apart. */
function sliceText({ subject, notes }: Plotted): string {
  if (!subject) return "";
  const isPartial = subject.computed && notes.includes(DRAFT_NOTE);
  return `${isPartial ? "Unfinished, from a part of the data: " : ""}${heldText(subject)}`;
}

/** The title, captions and keys of the layers that share some frames: what the panels have in common stands once. */
export function headingsOf(figure: Figure, lead: PaintedLayer, layers: PaintedLayer[]): Headings {
  const { plotted } = lead;
  const slices = plotted.map(sliceText);
  const oneField = showsOneField(plotted);
  const oneSlice = slices.every((slice) => slice === slices[0]);
  const captions = plotted.map(({ subject, title }, i) => {
    const name = subject ? labelOf(subject.field) : title;
    return [oneField ? "" : name, oneSlice ? "" : slices[i]].filter(Boolean).join(",  ");
  });
  const { legend: placement } = figure.view;
  const bars = (at: Placement): Legend | undefined =>
    joinedLegends(
      [lead, ...layers.filter(({ leads }) => !leads)].map((layer) => colorBarOf(figure.placer, layer, at)),
      at,
      BAR_GAP,
    );
  return {
    title: oneField && isShown(lead) ? (plotted[0]?.title ?? "") : "",
    subtitle: oneSlice ? (slices[0] ?? "") : "",
    captions: captions.length ? captions : [""],
    legend: placement === "none" ? undefined : bars(placement),
    footer: layerKey(figure, layers, lead),
  };
}

export function notesOf(plotted: Plotted[]): string[] {
  const notes = plotted.flatMap((field) => field.notes);
  if (plotted.some(({ skips }) => skips)) return [...notes, "reduced to every nth sample: zoom in for all"];
  return plotted.some(({ reduced }) => reduced) ? [...notes, "reduced from every sample: zoom in to see each"] : notes;
}
