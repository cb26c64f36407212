// The edges of a mesh that states only faces.

import type { StatedMesh } from "../model/topology.ts";

type Faces = NonNullable<StatedMesh["faces"]>;

function forEachSide({ nodes, width }: Faces, visit: (from: number, to: number) => void): void {
  for (let row = 0; row < nodes.length; row += width)
    for (let k = 0; k < width && nodes[row + k] >= 0; k++)
      visit(nodes[row + k], k + 1 < width && nodes[row + k + 1] >= 0 ? nodes[row + k + 1] : nodes[row]);
}

/** For each node, the first that has its very position. */
function firstAtSamePlace({ x, y }: StatedMesh): Int32Array {
  const mask = 2 ** Math.ceil(Math.log2(2 * x.length + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const place = new Float32Array(2);
  const bits = new Int32Array(place.buffer);
  const first = new Int32Array(x.length);
  for (let node = 0; node < x.length; node++) {
    first[node] = node;
    if (Number.isNaN(x[node] + y[node])) continue;
    place[0] = x[node];
    place[1] = y[node];
    const mixed = Math.imul(bits[0] ^ (bits[0] >>> 15), 0x9e3779b1) ^ Math.imul(bits[1] ^ (bits[1] >>> 13), 0x85ebca6b);
    let slot = (mixed ^ (mixed >>> 16)) & mask;
    while (table[slot] >= 0 && (x[table[slot]] !== x[node] || y[table[slot]] !== y[node])) slot = (slot + 1) & mask;
    if (table[slot] < 0) table[slot] = node;
    first[node] = table[slot];
  }
  return first;
}

/** Two nodes for each side of the faces. A side that two faces share is there once. */
export function sidesOfFaces(mesh: StatedMesh, faces: Faces): Int32Array {
  const same = mesh.repeatsNodes ? firstAtSamePlace(mesh) : undefined;
  const forEachOrdered = (visit: (low: number, high: number) => void): void =>
    forEachSide(faces, (from, to) => {
      const a = same ? same[from] : from;
      const b = same ? same[to] : to;
      if (a !== b) visit(Math.min(a, b), Math.max(a, b));
    });
  const starts = new Int32Array(mesh.x.length + 1);
  forEachOrdered((low) => starts[low + 1]++);
  for (let node = 1; node < starts.length; node++) starts[node] += starts[node - 1];
  const [ends, others] = [starts.slice(), new Int32Array(starts[mesh.x.length])];
  let count = 0;
  forEachOrdered((low, high) => {
    for (let at = starts[low]; at < ends[low]; at++) if (others[at] === high) return;
    others[ends[low]++] = high;
    count++;
  });
  const pairs = new Int32Array(2 * count);
  for (let low = 0, next = 0; low < mesh.x.length; low++)
    for (let at = starts[low]; at < ends[low]; at++) {
      pairs[next++] = low;
      pairs[next++] = others[at];
    }
  return pairs;
}
