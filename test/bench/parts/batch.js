import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folder, globeFile } from "../data.js";
import { here, medianOf, output, peer, python, ratio, timed } from "../measure.js";

const MAPS = 50;
const LEVELS = Array.from({ length: 11 }, (_, i) => (i - 5) / 4);
/** Ours, and cartopy's. In the second, cartopy has nothing to project. */
const PROJECTIONS = { robinson: "Robinson", equirectangular: "PlateCarree" };
/** The outlines that a whole map of 1024x768 gets. */
const COASTS = here("../../dist/atlas/coasts-110m.gz");

function batchTime(file, projection, pictures) {
  const lines = Array.from({ length: MAPS }, (_, step) => [
    ...[file, `/field[${step}]`, "--projection", projection, "--levels", `${LEVELS}`],
    ...["--title", `Step ${step}`, "-o", join(pictures, `isopleth-${step}.png`)],
  ]);
  const list = join(pictures, "batch.jsonl");
  writeFileSync(list, lines.map((line) => JSON.stringify(line)).join("\n"));
  const args = [here("../../bin/isopleth.js"), "render", "--batch", list];
  return medianOf(3, () => timed(() => output(process.execPath, args)));
}

/** Whole processes on both sides. Each map has bands, isolines, coastlines, a graticule, a title and a colour bar. */
export async function batch() {
  const file = await globeFile([MAPS, 180, 360]);
  for (const [projection, theirs] of Object.entries(PROJECTIONS)) {
    const pictures = join(folder, `maps-${projection}`);
    mkdirSync(pictures, { recursive: true });
    const args = [file, COASTS, join(pictures, "cartopy-%d.png"), theirs, JSON.stringify(LEVELS)];
    const loop = peer("cartopy with netCDF4", () => python("maps.py", "cartopy, netCDF4", ...args).whole);
    const ours = await batchTime(file, projection, pictures);
    ratio(`${MAPS} ${projection} maps of 1°, against a cartopy loop`, ours, loop, { faster: 4 });
  }
}
