// Takes the stars and the outlines of the Earth from their packages, in the forms that src/reader/requests/atlas.ts reads.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { blur2 } from "d3-array";
import { mesh } from "topojson-client";
import { root } from "./paths.js";

const MILKY_WAY = { width: 1024, height: 512 };

const json = (path) => JSON.parse(readFileSync(join(root, "node_modules", `${path}.json`), "utf8"));
const celestial = (name) => json(`d3-celestial/data/${name}`).features;
const write = (name, content) => writeFileSync(join(root, "dist/atlas", `${name}.gz`), gzipSync(content, { level: 1 }));
const BREAK = [Number.NaN, Number.NaN];

function writeLines(name, lines) {
  write(name, Float32Array.from(lines.flatMap((line) => [...line, BREAK].flat())));
}

/** Land is cut open along the date line and round the south pole. Those edges are no coast. */
function withoutCuts(line) {
  const isCut = (a, b) => Math.min(Math.abs(a[0]), Math.abs(b[0])) > 179.99 || Math.min(a[1], b[1]) < -89.9;
  return line.flatMap((point, i) => (i && isCut(line[i - 1], point) ? [BREAK, point] : [point]));
}

/** The five nested outlines, filled and softened. The north celestial pole is outside them all. */
function milkyWay() {
  const { width, height } = MILKY_WAY;
  const data = new Float32Array(width * height);
  for (const { geometry } of celestial("mw")) {
    const edges = new Uint8Array(width * height);
    for (const ring of geometry.coordinates.flat())
      for (let i = 1; i < ring.length; i++) {
        const [[lon, lat], [nextLon, nextLat]] = [ring[i - 1], ring[i]];
        const ends = [lon, nextLon - 360 * Math.round((nextLon - lon) / 360)].map(
          (at) => ((at + 180) / 360) * width - 0.5,
        );
        for (let column = Math.ceil(Math.min(...ends)); column < Math.max(...ends); column++) {
          const crossing = lat + ((nextLat - lat) * (column - ends[0])) / (ends[1] - ends[0]);
          edges[Math.floor(((crossing + 90) / 180) * height) * width + ((column + width) % width)] ^= 1;
        }
      }
    for (let at = edges.length - width - 1; at >= 0; at--) {
      edges[at] ^= edges[at + width];
      data[at] += 51 * edges[at];
    }
  }
  return Uint8Array.from(blur2({ data, width, height }, 1.5).data, Math.round);
}

function writeSky() {
  const names = json("d3-celestial/data/starnames");
  const stars = celestial("stars.6").sort((a, b) => a.properties.mag - b.properties.mag);
  const places = (features, namesOf) =>
    features.flatMap((feature) =>
      namesOf(feature)
        .filter(Boolean)
        .map((name) => [name, ...feature.geometry.coordinates]),
    );
  const sky = {
    stars: stars.map(({ geometry, properties }) => [...geometry.coordinates, properties.mag, Number(properties.bv)]),
    starNames: places(stars, ({ id }) => [names[id]?.name]),
    constellations: places(celestial("constellations"), ({ properties }) => [properties.name]),
    others: places(celestial("messier"), ({ properties }) => [properties.name, properties.alt]),
    milkyWay: MILKY_WAY,
  };
  write("sky", JSON.stringify(sky));
  write("milky-way", milkyWay());
  writeLines(
    "figures",
    celestial("constellations.lines").flatMap(({ geometry }) => geometry.coordinates),
  );
}

export function buildAtlas() {
  mkdirSync(join(root, "dist/atlas"), { recursive: true });
  writeSky();
  for (const scale of ["110m", "50m", "10m"]) {
    const world = json(`world-atlas/countries-${scale}`);
    writeLines(`coasts-${scale}`, mesh(world, world.objects.land).coordinates.map(withoutCuts));
    writeLines(`borders-${scale}`, mesh(world, world.objects.countries, (a, b) => a !== b).coordinates);
  }
}
