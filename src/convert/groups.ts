// What the groups of the output say of the pieces in them.
import { withCardsParted } from "../conventions/wcs/fits-keywords.ts";
import type { OutGroup } from "../formats/write/content.ts";
import { textOf } from "../model/attributes.ts";
import { ancestorsOf, parentPath, resolvePath } from "../model/path.ts";
import type { Gatherer } from "./gatherer.ts";
import { HEALPIX_KEYWORD } from "./healpix-slice.ts";
import { axesOf } from "./naming.ts";
import { isNxData, restateNxData } from "./nexus-slice.ts";
import { axisHome, axisName, isCut, removeAttributes } from "./piece.ts";
import { PRODUCT_HEADER } from "./satellite-slice.ts";
import { PIXEL_KEYWORD } from "./wcs-slice.ts";

/** Says where each dimension belongs that is used in other groups, so that those share it. */
export function declareDimensions({ pieces, groups }: Gatherer): void {
  for (const axis of axesOf(pieces.all)) {
    const [name, group] = [axisName(axis), groups.get(axisHome(axis))];
    if (!name || !group || group.dimensions.some((known) => known.name === name)) continue;
    if (axis.users.some(({ out }) => parentPath(out.path) !== group.path))
      group.dimensions = [...group.dimensions, { name, size: axis.size, unlimited: false }];
  }
}

/** Takes from a group what is not true of those of its members that are written. */
export function restateGroup(group: OutGroup, { pieces, asked, fields, groups }: Gatherer): void {
  const holdsSlice = [...asked].some((piece) => isCut(piece) && ancestorsOf(piece.origin).includes(group.path));
  if (holdsSlice) {
    group.attributes = withCardsParted(group.attributes);
    for (const keyword of [PIXEL_KEYWORD, HEALPIX_KEYWORD, PRODUCT_HEADER]) removeAttributes(group, keyword);
  }
  const next = textOf(group, "default");
  if (isNxData(group)) restateNxData(group, pieces.all, fields);
  else if (next && !groups.has(resolvePath(group.path, next))) removeAttributes(group, /^default$/);
  const claimsOdim = /^ODIM/i.test(textOf(group, "Conventions") ?? "");
  if (claimsOdim && !pieces.plan.surrounded) removeAttributes(group, /^Conventions$/i);
}
