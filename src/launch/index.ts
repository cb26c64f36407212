// For the scripts under build/, which are plain JavaScript and so use the bundled form of these.
export { FALLBACK_EXECUTABLE, FALLBACK_VERSION } from "./fallback-electron.ts";
export { FILE_TYPES } from "./file-types.ts";
export { appArguments, hasDisplay } from "./run-electron.ts";
export { electronExecutable, FALLBACK_NOTICE } from "./runtime.ts";
export { ensureLibraries, hasCommand, installPackages } from "./system-packages.ts";
