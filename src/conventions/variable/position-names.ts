// Names of longitudes and latitudes. Only known words may stand beside them: `mlat`, `solar_lon` and `lat_error` are no places.

export interface PositionName {
  role: "longitude" | "latitude";
  /** The rest of the name, which the other of the pair shares. */
  stem: string;
}

const AXIS_WORD = /lon(?:g(?:itude?)?)?s?|lat(?:itude?)?s?/;
const PLACES =
  "nav|geo|geodetic|grid|mesh\\d?d?|cells?|face|node|edge|vertex|elem(?:ent)?|cent(?:er|re)s?|cen|pixel|footprint|station|stn|site|obs|sounding|retrieval|lowestmode";
const BEFORE = new RegExp(`^(?:(?:${PLACES})[_ ]?|[xtucv]_?)*$`);
const AFTER = new RegExp(`^(?:[_ ]?(?:${PLACES}))*(?:_?\\w?d|_\\w{1,3}|[ctuv])?$`);
const NO_POSITION = /_(?:err|std|sd|unc|qc|min|max|res|idx|ind|num|dim|bnd|mag|gs[em]|sm|hg[ic]|rot|sun)$/;
/** NEMO's, at each of its four kinds of point. */
const NEMO = /^g(lam|phi)([tuvf])$/;

export function positionName(name: string): PositionName | undefined {
  const plain = name.trim().toLowerCase();
  const [, angle, point] = NEMO.exec(plain) ?? [];
  if (angle) return { role: angle === "lam" ? "longitude" : "latitude", stem: point };
  const axis = AXIS_WORD.exec(plain);
  if (!axis) return undefined;
  const [before, after] = [plain.slice(0, axis.index), plain.slice(axis.index + axis[0].length)];
  if (!BEFORE.test(before) || !AFTER.test(after) || NO_POSITION.test(after)) return undefined;
  return { role: axis[0].startsWith("lon") ? "longitude" : "latitude", stem: before + after };
}

/** What is left of any name without its word for a longitude or a latitude. */
export const stemOf = (name: string): string =>
  positionName(name)?.stem ?? name.trim().toLowerCase().replace(AXIS_WORD, "");
