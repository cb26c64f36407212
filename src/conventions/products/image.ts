import { textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { whole } from "../../model/selection.ts";
import { findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import type { Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";

const MAX_PALETTE_COLORS = 4096;

async function paletteOf({ source, dataset }: Neighbours): Promise<number[][] | undefined> {
  const path = textOf(dataset, "PALETTE");
  const palette = path ? findDataset(source, path) : undefined;
  const [colors = 0, channels] = palette?.shape ?? [];
  if (palette?.type.class !== "integer" || channels !== 3 || !colors || colors > MAX_PALETTE_COLORS) return undefined;
  if ((textOf(palette, "PAL_COLORMODEL") ?? "RGB").toUpperCase() !== "RGB") return undefined;
  const values = await unlessFaulty(async () => source.read(palette.path, [whole(colors), whole(3)]));
  return (
    values && Array.from({ length: colors }, (_, i) => [0, 1, 2].map((channel) => Number(values[3 * i + channel])))
  );
}

function originNote(origin: string): Note {
  if (!/^[UL][LR]$/.test(origin)) return warning(`DISPLAY_ORIGIN is ${origin}, not UL, UR, LL or LR`);
  const [level, side] = [origin[0] === "U" ? "upper" : "lower", origin[1] === "L" ? "left" : "right"];
  return reason(`image: the first pixel is at the ${level} ${side}, by DISPLAY_ORIGIN`);
}

/** The HDF5 Image and Palette Specification. */
export const hdf5Image: Convention = {
  async describe(_field, neighbours) {
    const { dataset, shape } = neighbours;
    if (textOf(dataset, "CLASS") !== "IMAGE" || shape.length < 2) return [];
    const origin = textOf(dataset, "DISPLAY_ORIGIN")?.toUpperCase();
    const corner = { topDown: !origin?.startsWith("L"), rightToLeft: origin === "UR" || origin === "LR" || undefined };
    const originNotes = origin ? [originNote(origin)] : [];
    const channelDim = textOf(dataset, "INTERLACE_MODE") === "INTERLACE_PLANE" ? 0 : 2;
    const isTrueColor = shape.length === 3 && (shape[channelDim] === 3 || shape[channelDim] === 4);
    if (isTrueColor) return [{ facts: { image: { channelDim, ...corner } } }, ...originNotes];

    const palette = await paletteOf(neighbours);
    const findings: Finding[] = [{ facts: { image: { palette, ...corner } } }];
    if (textOf(dataset, "PALETTE") && !palette)
      findings.push(warning(`PALETTE is not used: it is no table of up to ${MAX_PALETTE_COLORS} RGB colours`));
    return [...findings, ...originNotes];
  },
};
