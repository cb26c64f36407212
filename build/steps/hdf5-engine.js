// Copies h5wasm and its filter plugins into dist/hdf5, where src/formats/hdf5/engine.ts loads them.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { root } from "./paths.js";

const EMBEDDED_BINARY = /function findWasmBinary\(\)\{return binaryDecode\(('(?:[^'\\]|\\.)*')\)\}/s;
const TEXT_DECODER = "var endPtr=findStringEnd(heapOrArray,idx,maxBytesToRead,ignoreNul);";
const PRELOADED_PLUGIN = "var preloaded=preloadedWasm[libName]";
/** As CommonJS that waits for nothing, the library can be started in the middle of a read that turns out to need it. */
const WITHOUT_WAITING = [
  ["async function Module(", "function Module("],
  [
    'if(ENVIRONMENT_IS_NODE){const{createRequire}=await import("module");var require=createRequire(import.meta.url)}',
    "",
  ],
  ["import.meta.url", 'require("node:url").pathToFileURL(__filename).href'],
  ["wasmExports=await (createWasm())", "wasmExports=createWasm()"],
  ["async function createWasm(", "function createWasm("],
  [
    /if\(Module\["instantiateWasm"\]\)\{return new Promise.*?return exports\}/,
    "return Module.instantiateWasm(info,receiveInstance)}",
  ],
  ["export default Module;", "module.exports=Module;"],
];

function replaced(text, [old, replacement]) {
  const result = text.replace(old, replacement);
  if (result === text) throw new Error("h5wasm has changed: update build/steps/hdf5-engine.js");
  return result;
}

export function buildHdf5Engine() {
  const glue = readFileSync(join(root, "node_modules/h5wasm/dist/node/hdf5_util.js"), "utf8");

  const folder = join(root, "dist/hdf5");
  mkdirSync(folder, { recursive: true });
  // h5wasm decodes names as UTF-8 and destroys those that are not, so it is given our decoder.
  const hook = "if(heapOrArray.buffer)return Module.decodeText(heapOrArray.subarray(idx,endPtr));";
  const patches = [
    [EMBEDDED_BINARY, ""],
    [TEXT_DECODER, `$&${hook}`],
    [PRELOADED_PLUGIN, "$&??Module.scriptedLibrary(libName,Module,addFunction)"],
    ...WITHOUT_WAITING,
  ];
  writeFileSync(join(folder, "h5wasm.cjs"), patches.reduce(replaced, glue));
  // As a file of its own the binary is compiled once, however many files are open.
  const characters = runInNewContext(EMBEDDED_BINARY.exec(glue)[1]);
  const binary = Uint8Array.from(characters, (character) => (character > "\xff" ? 0 : character.charCodeAt(0)));
  writeFileSync(join(folder, "h5wasm.wasm"), binary);
  cpSync(join(root, "node_modules/h5wasm-plugins/plugins"), join(folder, "plugins"), { recursive: true });
  // The library looks for plugins by their files. This one's code is src/formats/hdf5/lzo-plugin.ts.
  writeFileSync(join(folder, "plugins/libH5Zlzo.so"), "");
}
