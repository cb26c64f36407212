import { type frameOf, isPosition, meshPoint, type Positions } from "./mesh.ts";

type Frame = ReturnType<typeof frameOf>;

/** More points than this overflow the processor's cache, unless neighbours lie together in memory too. */
const MAX_UNSORTED = 2 ** 15;
const TILES_ACROSS = 256;

/** Each point's place in the order of tiles; -1 where it has no position. */
function placesOf({ x, y, sphere }: Positions, { origin, unit }: Frame): { places: Int32Array; count: number } {
  const across = x.length > MAX_UNSORTED ? TILES_ACROSS : 1;
  const [perX, perY] = [across / unit[0], across / unit[1]];
  const next = new Int32Array(across * across + 1);
  const places = new Int32Array(x.length).fill(-1);
  for (let i = 0; i < places.length; i++) {
    if (!isPosition(x[i], y[i], sphere)) continue;
    const column = Math.min(across - 1, (x[i] - origin[0]) * perX) | 0;
    const row = Math.min(across - 1, (y[i] - origin[1]) * perY) | 0;
    places[i] = row * across + column;
    next[places[i] + 1]++;
  }
  for (let tile = 1; tile < next.length; tile++) next[tile] += next[tile - 1];
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) places[i] = next[places[i]]++;
  return { places, count: next[across * across] };
}

/** Rounding about 0 makes one point of each pole, and of the longitudes -180 and 180. */
const rounded = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);

function verticesAt(places: Int32Array, count: number, { x, y }: Positions, frame: Frame): Float32Array {
  const vertices = new Float32Array(4 * count);
  for (let i = 0; i < places.length; i++) {
    const at = 4 * places[i];
    if (at < 0) continue;
    const point = meshPoint(frame, x[i], y[i]);
    for (let k = 0; k < 3; k++) vertices[at + k] = rounded(point[k]);
  }
  return vertices;
}

/** Moves the first of each group of equal vertices to the front, and says where each vertex is now. */
function mergeEqual(vertices: Float32Array): { moved: Int32Array; kept: number } {
  const bits = new Int32Array(vertices.buffer);
  const moved = new Int32Array(vertices.length / 4);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * moved.length + 2))).fill(-1);
  const mask = slots.length - 1;
  let kept = 0;
  for (let i = 0; i < moved.length; i++) {
    const x = bits[4 * i];
    const y = bits[4 * i + 1];
    const z = bits[4 * i + 2];
    const mixed = Math.imul(Math.imul(x, 0x9e3779b1) ^ Math.imul(y ^ (y >>> 15), 0x85ebca6b) ^ z, 0xc2b2ae35);
    let slot = mixed >>> Math.clz32(mask);
    for (let at = 4 * slots[slot]; at >= 0 && !(bits[at] === x && bits[at + 1] === y && bits[at + 2] === z); ) {
      slot = (slot + 1) & mask;
      at = 4 * slots[slot];
    }
    if (slots[slot] < 0) {
      bits[4 * kept] = x;
      bits[4 * kept + 1] = y;
      bits[4 * kept + 2] = z;
      slots[slot] = kept++;
    }
    moved[i] = slots[slot];
  }
  return { moved, kept };
}

/** Float32 decides what coincides, because the GPU must see the very triangles that were made. */
export function distinctVertices(positions: Positions, frame: Frame): { vertices: Float32Array; vertexOf: Int32Array } {
  const { places, count } = placesOf(positions, frame);
  const vertices = verticesAt(places, count, positions, frame);
  const { moved, kept } = mergeEqual(vertices);
  if (kept === count) return { vertices, vertexOf: places };
  return { vertices: vertices.slice(0, 4 * kept), vertexOf: places.map((place) => (place < 0 ? -1 : moved[place])) };
}
