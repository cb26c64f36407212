import type { DrawCommand, DrawConfig, Framebuffer2D, Regl, Buffer as ReglBuffer, Texture2D } from "regl";
import type { FloatArray } from "../../src/model/values.ts";
import type { Rect, Size } from "../../src/plot/drawing/marks.ts";
import type { Normaliser } from "../../src/plot/paint/normaliser.ts";
import { createReglOn } from "./regl-on-webgl2.ts";
import { type ShaderOptions, shaderSource } from "./shader-source.ts";

const DATA_BUDGET = 64 * 2 ** 20;
export const LIST_WIDTH = 4096;
const COVERING_TRIANGLE = [-1, -1, 3, -1, -1, 3];

export type Uniforms = Record<string, number | boolean | readonly number[] | Texture2D | Framebuffer2D>;

export interface Pass extends ShaderOptions {
  fragment: string;
  uniforms: Uniforms;
  /** A float buffer to fill, or a rectangle of the canvas to paint over, in device pixels from the lower left. */
  target: Framebuffer2D | Rect;
  /** In a buffer, each pixel keeps the greatest value that it is given. */
  keepGreatest?: boolean;
  /** In a buffer, only these pixels are written. */
  within?: Rect;
  /** Without geometry the whole target is covered. */
  geometry?: Geometry;
}

export interface Geometry {
  vertex: string;
  attributes: Record<string, { buffer: ReglBuffer; size: number; divisor?: number; offset?: number; stride?: number }>;
  count: number;
  primitive?: "triangles" | "lines" | "points" | "triangle strip";
  instances?: number;
}

interface Resident {
  resource: { destroy(): void };
  bytes: number;
  lastFrame: number;
}

/** A GL context with its compiled programs, scratch textures, and the data that is resident on it. */
export class Gpu {
  readonly regl: Regl;
  private readonly commands = new Map<string, DrawCommand>();
  private readonly scratch = new Map<string, Texture2D>();
  private readonly buffers = new Map<string, Framebuffer2D>();
  private readonly residents = new Map<string, Resident>();
  private readonly ownerIds = new WeakMap<object, number>();
  private readonly cover: Geometry;
  private owners = 0;
  private frame = 0;

  constructor(readonly canvas: HTMLCanvasElement) {
    this.regl = createReglOn(canvas);
    this.cover = {
      vertex: "frame.vert.glsl",
      attributes: { corner: { buffer: this.regl.buffer(COVERING_TRIANGLE), size: 2 } },
      count: 3,
    };
  }

  get residentBytes(): number {
    return [...this.residents.values()].reduce((total, { bytes }) => total + bytes, 0);
  }

  beginFrame({ width, height }: Size): void {
    const limit = this.regl.limits.maxTextureSize;
    if (Math.max(width, height) > limit) throw new Error(`this renderer draws at most ${limit} pixels on a side`);
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    this.frame++;
    this.regl.poll();
    this.regl.clear({ color: [0, 0, 0, 0] });
  }

  /** Frees what this frame did not use, oldest first, until the rest is within `budget`. */
  endFrame(budget = DATA_BUDGET): void {
    let excess = this.residentBytes - budget;
    for (const [key, { resource, bytes, lastFrame }] of this.residents) {
      if (excess <= 0 || lastFrame === this.frame) continue;
      resource.destroy();
      this.residents.delete(key);
      excess -= bytes;
    }
  }

  /** Starts the drawing now, so that it runs while the page is laid out. */
  flush(): void {
    this.regl._gl.flush();
  }

  /** What `upload` made for this owner and variant, kept between frames. */
  resident<T extends { destroy(): void }>(
    owner: object,
    variant: string,
    upload: () => [resource: T, bytes: number],
  ): T {
    if (!this.ownerIds.has(owner)) this.ownerIds.set(owner, this.owners++);
    const key = `${this.ownerIds.get(owner)} ${variant}`;
    let entry = this.residents.get(key);
    if (!entry) {
      const [resource, bytes] = upload();
      entry = { resource, bytes, lastFrame: 0 };
    }
    this.residents.delete(key);
    this.residents.set(key, { ...entry, lastFrame: this.frame });
    return entry.resource as T;
  }

  /** One float a texel. */
  dataTexture(owner: object, variant: string, { width, height }: Size, values: () => Float32Array): Texture2D {
    return this.resident(owner, variant, () => [
      this.regl.texture({ data: values(), width, height, format: "luminance", type: "float" }),
      4 * width * height,
    ]);
  }

  /** A list with one or four floats to an item, folded as shaders/sampling/list.glsl reads it. */
  list(values: FloatArray, channels: 1 | 4, normaliser?: Normaliser): Texture2D {
    return this.resident(values, `list ${normaliser?.key}`, () => {
      const height = Math.ceil(values.length / channels / LIST_WIDTH) || 1;
      const data = new Float32Array(LIST_WIDTH * height * channels);
      data.set(normaliser?.applyToAll(values) ?? values);
      return [
        this.regl.texture({
          data,
          width: LIST_WIDTH,
          height,
          format: channels === 1 ? "luminance" : "rgba",
          type: "float",
        }),
        data.byteLength,
      ];
    });
  }

  dataBuffer(owner: object, variant: string, values: () => Float32Array): ReglBuffer {
    return this.resident(owner, variant, () => {
      const data = values();
      return [this.regl.buffer(data), data.byteLength];
    });
  }

  /** A small RGBA texture that is filled anew for each pass. */
  table(name: string, data: Float32Array | Uint8Array, width: number): Texture2D {
    const options = {
      data,
      width,
      height: data.length / width / 4,
      type: data instanceof Float32Array ? "float" : "uint8",
    } as const;
    const texture = this.scratch.get(name)?.(options) ?? this.regl.texture(options);
    this.scratch.set(name, texture);
    return texture;
  }

  /** An RGBA buffer. Clearing one costs a software renderer as much as a simple pass. */
  buffer(name: string, { width, height }: Size, type: "float" | "uint8" = "float", clear = true): Framebuffer2D {
    const known = this.buffers.get(name);
    const framebuffer =
      known ?? this.regl.framebuffer({ color: this.regl.texture({ width, height, type }), depthStencil: false });
    framebuffer.resize(width, height);
    this.buffers.set(name, framebuffer);
    if (clear) this.regl.clear({ framebuffer, color: [0, 0, 0, 0] });
    return framebuffer;
  }

  run(pass: Pass): void {
    const { fragment, defines, slots, target, uniforms, geometry = this.cover } = pass;
    const toCanvas = typeof target !== "function";
    const key = JSON.stringify([
      fragment,
      geometry.vertex,
      geometry.primitive,
      defines,
      slots,
      toCanvas,
      Object.keys(uniforms),
    ]);
    const command = this.commands.get(key) ?? this.compile(pass, geometry, toCanvas);
    this.commands.set(key, command);
    command({ target, uniforms, geometry, within: pass.within });
  }

  /** Frees all but the compiled programs. */
  release(): void {
    this.frame++;
    this.endFrame(0);
    for (const held of [this.scratch, this.buffers]) {
      for (const resource of held.values()) {
        for (const texture of (resource as { color?: Texture2D[] }).color ?? []) texture.destroy();
        resource.destroy();
      }
      held.clear();
    }
  }

  private compile(pass: Pass, geometry: Geometry, toCanvas: boolean): DrawCommand {
    type Props = Required<Pick<Pass, "target" | "uniforms" | "geometry">> & Pick<Pass, "within">;
    const from =
      <T>(pick: (props: Props) => T) =>
      (_: unknown, props: Props): T =>
        pick(props);
    const each = (names: object, pick: (props: Props, name: string) => unknown): object =>
      Object.fromEntries(Object.keys(names).map((name) => [name, from((props) => pick(props, name))]));
    const config = {
      vert: shaderSource(geometry.vertex, pass),
      frag: shaderSource(pass.fragment, pass),
      uniforms: each(pass.uniforms, ({ uniforms }, name) => uniforms[name]),
      attributes: each(geometry.attributes, ({ geometry }, name) => geometry.attributes[name]),
      count: from(({ geometry }) => geometry.count),
      primitive: geometry.primitive ?? "triangles",
      depth: { enable: false },
      ...(geometry.instances === undefined ? {} : { instances: from(({ geometry }) => geometry.instances) }),
      ...(toCanvas
        ? {
            viewport: from(({ target }) => target),
            // Dots reach beyond the viewport that their centres lie in.
            scissor: { enable: true, box: from(({ target }) => target) },
            blend: { enable: true, func: { src: "one", dst: "one minus src alpha" } },
          }
        : {
            framebuffer: from(({ target }) => target),
            scissor: { enable: from(({ within }) => Boolean(within)), box: from(({ within }) => within ?? {}) },
            blend: { enable: Boolean(pass.keepGreatest), equation: "max" },
          }),
    };
    return this.regl(config as unknown as DrawConfig);
  }
}
