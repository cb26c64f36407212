// The triangles that bridge parts of the Earth where there are no points.

import { median } from "d3-array";
import { cornersOfCell, edgeLength, longestEdgeOf, type Shape } from "./mesh.ts";

/** An edge bridges a gap where it is so many times the spacing at one of its corners. Random points seldom have one. */
const LOCAL_RATIO = 6;
/** Points are clustered where bridges make up this share of the area. */
const CLUSTERED_SHARE = 0.3;
/** Among stations no edge is longer than so many usual spacings, nor than so many degrees. */
const USUAL_RATIO = 8;
const MAX_DEGREES = 20;

/** Each vertex's third shortest edge, since a pair of close points or a row of them says nothing of the spacing. */
function spacingsOf(shape: Shape, cells: Int32Array): Float32Array {
  const count = shape.vertices.length / 4;
  const shortest = new Float32Array(3 * count).fill(Number.POSITIVE_INFINITY);
  const corners: number[] = [];
  for (const cell of cells) {
    cornersOfCell(shape, cell, corners);
    for (let k = 0; k < 3; k++) {
      let length = edgeLength(shape, corners[k], corners[(k + 1) % 3]);
      for (let at = 3 * corners[k]; at < 3 * corners[k] + 3; at++) {
        const before = shortest[at];
        shortest[at] = Math.min(before, length);
        length = Math.max(before, length);
      }
    }
  }
  return new Float32Array(count).map((_, vertex) => shortest[3 * vertex + 2]);
}

/** By Heron's formula, which is near enough on a sphere. */
function areaOf(shape: Shape, [first, second, third]: number[]): number {
  const [a, b, c] = [
    edgeLength(shape, first, second),
    edgeLength(shape, second, third),
    edgeLength(shape, third, first),
  ];
  return Math.sqrt(Math.max(0, (a + b + c) * (b + c - a) * (a + c - b) * (a + b - c))) / 4;
}

function bridgeTest(shape: Shape, spacings: Float32Array): (cell: number) => boolean {
  const corners: number[] = [];
  return (cell) => {
    const [a, b, c] = cornersOfCell(shape, cell, corners);
    return longestEdgeOf(shape, cell) > LOCAL_RATIO * Math.min(spacings[a], spacings[b], spacings[c]);
  };
}

/** Whether the points gather in some parts of their hull, and leave others empty. A model's points do not. */
export function areClustered(shape: Shape, cells: Int32Array): boolean {
  const isBridge = bridgeTest(shape, spacingsOf(shape, cells));
  let [bridged, total] = [0, 0];
  for (const cell of cells) {
    const area = areaOf(shape, cornersOfCell(shape, cell));
    total += area;
    if (isBridge(cell)) bridged += area;
  }
  return bridged > CLUSTERED_SHARE * total;
}

/** The cells that lie among the points. Lengths are in degrees. */
export function withoutBridges(shape: Shape, cells: Int32Array): Int32Array {
  const spacings = spacingsOf(shape, cells);
  const isBridge = bridgeTest(shape, spacings);
  const limit = Math.min(MAX_DEGREES, USUAL_RATIO * (median(spacings.filter(Number.isFinite)) ?? MAX_DEGREES));
  return cells.filter((cell) => longestEdgeOf(shape, cell) <= limit && !isBridge(cell));
}
