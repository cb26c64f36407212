// `node write-large-field.js FILE` writes one field twice. /packed is large enough to be unpacked by workers.
import h5wasm from "h5wasm/node";

const SIDE = 3072;

await h5wasm.ready;
const data = Float32Array.from({ length: SIDE ** 2 }, (_, i) => (i % SIDE) + 2 * Math.floor(i / SIDE));
const file = new h5wasm.File(process.argv[2], "w");
file.create_dataset({ name: "plain", data, shape: [SIDE, SIDE] });
file.create_dataset({ name: "packed", data, shape: [SIDE, SIDE], chunks: [256, 256], compression: "gzip" });
file.close();
