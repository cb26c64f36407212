// Debian has no blosc2 filter, so this one fixture is written by the plugin that reads it.
import { join } from "node:path";
import h5wasm from "h5wasm/node";
import { root } from "../steps/paths.js";

const BLOSC2 = 32026;
(await h5wasm.ready).insert_plugin_search_path(join(root, "node_modules/h5wasm-plugins/plugins"), 0);
const file = new h5wasm.File(join(root, "test/fixtures/hdf5/blosc2.h5"), "w");
const data = Int32Array.from({ length: 20_000 }, (_, i) => i);
file.create_dataset({
  name: "blosc2",
  data,
  shape: [20_000],
  chunks: [10_000],
  compression: BLOSC2,
  compression_opts: [0, 0, 0, 0, 5, 1, 1],
});
file.close();
