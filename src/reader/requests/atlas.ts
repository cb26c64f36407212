import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { PACKAGE_ROOT } from "../../package-root.ts";
import type { AtlasLines, SkyAtlas } from "../../sphere/atlas.ts";
import type { Vector } from "../../sphere/vector.ts";
import { dot, RADIANS, unitVector } from "../../sphere/vector.ts";
import type { Params } from "../protocol.ts";

const PIECE_POINTS = 48;

const unpacked = (name: string): Buffer => gunzipSync(readFileSync(join(PACKAGE_ROOT, "dist", "atlas", `${name}.gz`)));

export function skyAtlas(): SkyAtlas {
  const atlas = JSON.parse(unpacked("sky").toString()) as SkyAtlas;
  return { ...atlas, milkyWay: { ...atlas.milkyWay, values: new Uint8Array(unpacked("milky-way")) } };
}

/** The file has a longitude and a latitude for each point, and a NaN for each after a line's last. */
export function atlasLines({ name }: Params<"atlasLines">): AtlasLines {
  const angles = new Float32Array(new Uint8Array(unpacked(name)).buffer);
  const points = new Float32Array(1.5 * angles.length);
  const pieces: number[] = [];
  let run: Vector[] = [];
  for (let i = 0; i < angles.length / 2; i++) {
    const ends = Number.isNaN(angles[2 * i]);
    if (!ends) run.push(unitVector(angles[2 * i], angles[2 * i + 1]));
    if (!ends) points.set(run[run.length - 1], 3 * i);
    if (!ends && run.length < PIECE_POINTS) continue;
    const centre = run[run.length >> 1];
    const radius = Math.acos(Math.min(1, ...run.map((point) => dot(point, centre)))) / RADIANS;
    if (run.length > 1) pieces.push(i - run.length + Number(!ends), run.length, ...centre, radius);
    run = ends ? [] : run.slice(-1);
  }
  return { points, pieces: Float32Array.from(pieces) };
}
