// Which view shows a dataset.

import { parseIndex } from "../../model/address.ts";
import type { Field } from "../../model/field.ts";
import type { Needs } from "../data/subject/needs.ts";
import type { OpenedField } from "../data/subject/opened-field.ts";
import { openDims } from "../data/subject/plan.ts";
import type { LayerView } from "../document/view.ts";
import { layerTypeOf } from "../layers/list.ts";
import { GROUNDS, type Offer, type ViewType } from "./common/view-type.ts";
import { findViewType, VIEW_TYPES } from "./list.ts";

export function offerOf(view: LayerView, opened: OpenedField): Offer {
  const { field, address } = opened;
  const picks = parseIndex(address.index, field.shape);
  const dims = openDims(field, picks).filter((dim) => picks[dim].count > 1);
  return { ...opened, view, dims, sizes: dims.map((dim) => picks[dim].count) };
}

/** The one that was asked for, else the one that a scientist would most likely want. */
export function chooseView(offer: Offer): { type: ViewType; why: string } {
  const asked = findViewType(offer.view.view);
  if (asked) return { type: asked, why: "that was asked for" };
  const claims = VIEW_TYPES.flatMap((type) => {
    const claim = type.claim?.(offer);
    return claim ? [{ type, ...claim }] : [];
  });
  return claims.reduce((best, claim) => (GROUNDS.indexOf(claim.ground) < GROUNDS.indexOf(best.ground) ? claim : best));
}

/** What a layer needs of its dataset in a view. There is no `offer` for formulas. */
export function needsOf(type: ViewType, view: LayerView, offer?: Offer): Needs {
  const ofView = (offer && type.needsFor?.(offer)) ?? type.needs;
  if (ofView.form !== "field") return ofView;
  return { vectors: view.vectors !== "none", ...ofView, ...(type.layers && layerTypeOf(view).needs) };
}

/** The names of the views that suit a field, in the order of the window's tabs. */
export const kindsFor = (field: Field, layers = 1): string[] =>
  VIEW_TYPES.filter((type) => type.suits(field, layers)).map(({ name }) => name);
