const FILES = import.meta.glob<string>("../../shaders/**/*.glsl", { query: "?raw", import: "default", eager: true });
const PRECISION = "precision highp float;\nprecision highp int;\nprecision highp sampler2D;\n";
const INCLUDE = /^#include (?:"(.+)"|<(.+)>)$/gm;

export interface ShaderOptions {
  defines?: (string | false | undefined)[];
  /** What each `#include <name>` stands for: a file under shaders/, or compiled code. */
  slots?: Record<string, string | { code: string }>;
}

/** A file under shaders/ with its includes put in, each once. */
export function expandShader(path: string, slots: ShaderOptions["slots"] = {}, included = new Set<string>()): string {
  if (included.has(path)) return "";
  included.add(path);
  const source = FILES[`../../shaders/${path}`];
  if (source === undefined) throw new Error(`there is no shader ${path}`);
  return source.replace(INCLUDE, (_, file: string | undefined, slot: string) => {
    const part = file ?? slots[slot];
    return typeof part === "string" ? expandShader(part, slots, included) : part.code;
  });
}

export const shaderSource = (path: string, options: ShaderOptions): string =>
  `#version 300 es\n${shaderBody(path, options)}`;

/** Without the version, which three adds itself. */
export function shaderBody(path: string, { defines = [], slots }: ShaderOptions): string {
  return PRECISION + defines.map((name) => (name ? `#define ${name}\n` : "")).join("") + expandShader(path, slots);
}
