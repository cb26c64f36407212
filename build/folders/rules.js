// Which folder may import which. `npm run lint` holds the code to this, types included.

/**
 * The parts of a folder, from the top: an import may go down or along a line, and never up. "." is the files of the
 * folder itself. Every part of these folders must be placed; circles are refused in all folders.
 */
export const ORDER = {
  ".": ["electron renderer", "src", "shaders ."],
  src: [
    "cli",
    "launch",
    "plot",
    "reader",
    "convert",
    "compute",
    "conventions",
    "formats",
    "by-value",
    "mesh sphere summary formula time",
    ".",
    "model",
  ],
  "src/plot": [
    "explain graph copy",
    ".",
    "views",
    "layers",
    "figure",
    "data",
    "sampling",
    "spaces",
    "paint",
    "document",
    "drawing",
    "scales",
  ],
  renderer: [
    ".",
    "shell",
    "browser dialogs views",
    "inspector",
    "notices",
    "controls",
    "state",
    "export",
    "scene",
    "gl drawing host styles",
  ],
};

/** `to` matches a path in the project, or the name of a package. */
export const BANS = [
  { from: /^src\//, to: /^(electron|react|react-dom)(\/|$)/, why: "src runs in plain Node: no Electron, no DOM" },
  { from: /^src\/(model|time)\//, to: /^src\/(?!model\/|time\/)/, why: "the model and times use no other folder" },
  {
    from: /^(renderer|src\/(plot|by-value|mesh|sphere|summary|formula|time|model))\//,
    to: /^(node:|electron(\/|$)|src\/package-root)/,
    why: "this runs in the window, which has no Node",
  },
  {
    from: /^(renderer|src\/plot)\//,
    to: /^src\/(cli|convert|compute|conventions|formats|reader(?!\/protocol\.ts$))\//,
    why: "the window reaches files only through src/reader/protocol.ts",
  },
];
