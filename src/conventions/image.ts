import { textOf } from "../model/attributes.ts";
import { unlessFaulty } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import { whole } from "../model/selection.ts";
import { findDataset } from "../model/source.ts";
import type { Neighbours } from "./neighbours.ts";

const MAX_PALETTE_COLORS = 4096;

function paletteOf({ source, dataset }: Neighbours): number[][] | undefined {
  const path = textOf(dataset, "PALETTE");
  const palette = path ? findDataset(source, path) : undefined;
  const [colors = 0, channels] = palette?.shape ?? [];
  if (palette?.type.class !== "integer" || channels !== 3 || !colors || colors > MAX_PALETTE_COLORS) return undefined;
  const values = unlessFaulty(() => source.read(palette.path, [whole(colors), whole(3)]));
  return (
    values && Array.from({ length: colors }, (_, i) => [0, 1, 2].map((channel) => Number(values[3 * i + channel])))
  );
}

/** The HDF5 Image and Palette Specification. */
export function applyImage(field: Field, neighbours: Neighbours): void {
  const { dataset, shape } = neighbours;
  if (textOf(dataset, "CLASS") !== "IMAGE" || shape.length < 2) return;
  const topDown = !textOf(dataset, "DISPLAY_ORIGIN")?.startsWith("L");
  const channelDim = textOf(dataset, "INTERLACE_MODE") === "INTERLACE_PLANE" ? 0 : 2;
  const trueColor = shape.length === 3 && (shape[channelDim] === 3 || shape[channelDim] === 4);
  field.image = trueColor ? { channelDim, topDown } : { palette: paletteOf(neighbours), topDown };
}
