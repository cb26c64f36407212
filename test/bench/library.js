// What the benchmark calls in its own process. It is bundled as the product is.

export { openNumbers } from "../../src/compute/open.ts";
export { openSource } from "../../src/formats/open.ts";
export { writerOf } from "../../src/formats/writers.ts";
export { unplacedIn } from "../../src/mesh/real-positions.ts";
export { triangleMesh } from "../../src/mesh/triangle-mesh.ts";
export { piecesOf, readPieces, SLAB_ELEMENTS } from "../../src/model/pieces.ts";
export { readStatistics } from "../../src/reader/requests/statistics.ts";
export { readNumbers } from "../../src/reader/requests/values.ts";
