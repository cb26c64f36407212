// The 3-D views. This module, and three with it, is loaded when the first one is shown.

import {
  type BufferGeometry,
  Camera,
  DataTexture,
  DoubleSide,
  FloatType,
  GLSL3,
  Matrix3,
  Mesh,
  PlaneGeometry,
  RawShaderMaterial,
  RGBAFormat,
  SphereGeometry,
  UnsignedByteType,
  WebGLRenderer,
} from "three";
import type { Rect } from "../../src/plot/drawing/marks.ts";
import { intersection, pageOfSize } from "../../src/plot/drawing/marks.ts";
import type { Picture, Solid } from "../../src/plot/figure/picture.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import { showsCells, wireframeOf } from "../../src/plot/sampling/sampler.ts";
import { HALF_HEIGHT } from "../../src/plot/views/surface/surface-box.ts";
import { viewportOf } from "../gl/draw-picture.ts";
import { colorUniform, paintTables } from "../gl/paint-tables.ts";
import { readSampled, sampleLayer } from "../gl/sample-layer.ts";
import { shaderBody } from "../gl/shader-source.ts";
import { sharedGpu } from "../gl/shared-gpu.ts";
import { toFrame } from "../gl/space-binding.ts";

const SURFACE_CELLS = 255;

const ids = new WeakMap<object, number>();
let lastId = 0;

/** Equal for solids that sample to the same texture. */
function samplingKey({ layer: { samplers, region, space, paint }, source, size, body }: Solid): string {
  const place =
    space.kind === "plane" ? [space.x.domain, space.y.domain, space.x.transform, space.y.transform] : [source, body];
  return JSON.stringify([samplers, region, place, size, Normaliser.for(paint).key], (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    if (!ids.has(value)) ids.set(value, ++lastId);
    return ids.get(value);
  });
}

function textureOf(data: Float32Array | Uint8Array, width: number): DataTexture {
  const texture = new DataTexture(
    data,
    width,
    data.length / width / 4,
    RGBAFormat,
    data instanceof Float32Array ? FloatType : UnsignedByteType,
  );
  texture.needsUpdate = true;
  return texture;
}

export class SolidRenderer {
  readonly canvas = document.createElement("canvas");
  private readonly renderer = new WebGLRenderer({ canvas: this.canvas, alpha: true, antialias: true });
  private readonly geometries = new Map<string, BufferGeometry>();
  private readonly materials = new Map<string, RawShaderMaterial>();
  private fields = new Map<string, DataTexture>();

  /** `part` is the part of the page that the canvas shows. */
  draw(picture: Picture, pixelRatio: number, part = pageOfSize(picture)): void {
    const { renderer, canvas } = this;
    const [width, height] = [part.width, part.height].map((length) => Math.round(length * pixelRatio));
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    renderer.autoClear = false;
    renderer.setClearColor(0, 0);
    renderer.clear();
    const used = new Map<string, DataTexture>();
    for (const { solid, frame: whole } of picture.panels) {
      const frame = intersection(whole, part, 0.5 / pixelRatio);
      if (!solid || !frame) continue;
      const key = samplingKey(solid);
      const field =
        this.fields.get(key) ??
        textureOf(
          readSampled(sampleLayer(sharedGpu(), solid.layer, solid.source, solid.size, 1)).data,
          solid.size.width,
        );
      used.set(key, field);
      const viewport = viewportOf(part, frame, pixelRatio);
      renderer.setViewport(viewport.x, viewport.y, viewport.width, viewport.height);
      this.drawSolid(solid, frame, field, pixelRatio);
    }
    for (const [key, field] of this.fields) if (!used.has(key)) field.dispose();
    this.fields = used;
  }

  /** Frees the context, with all that is in it. */
  dispose(): void {
    for (const held of [this.fields, this.geometries, this.materials])
      for (const resource of held.values()) resource.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private drawSolid(
    { layer: { paint, samplers }, body, rotation, placing }: Solid,
    frame: Rect,
    field: DataTexture,
    pixelRatio: number,
  ): void {
    const normaliser = Normaliser.for(paint);
    const { bands, palette, numbers, defines } = paintTables(paint, normaliser, pixelRatio);
    const tables = { bands: textureOf(bands.data, bands.width), palette: textureOf(palette.data, palette.width) };
    const cells = showsCells(samplers);
    const { shape } = body;
    const wireframe = wireframeOf(samplers);
    const names = [...defines, paint.lines.length > 0 && "LINES", cells && "FLAT_CELLS", wireframe && "WIREFRAME"];
    const material =
      this.materials.get(`${shape} ${names}`) ??
      new RawShaderMaterial({
        glslVersion: GLSL3,
        side: DoubleSide,
        vertexShader: shaderBody(`solids/${shape}.vert.glsl`, { defines: names }),
        fragmentShader: shaderBody(`solids/${shape}.frag.glsl`, { defines: names }),
      });
    this.materials.set(`${shape} ${names}`, material);
    const shapeUniforms =
      body.shape === "surface"
        ? { heights: [...body.heights.map((end) => normaliser.apply(end)), HALF_HEIGHT] }
        : {
            window: [
              body.longitudes[0],
              body.latitudes[0],
              body.longitudes[1] - body.longitudes[0],
              body.latitudes[1] - body.latitudes[0],
            ],
          };
    const values = {
      ...numbers,
      ...tables,
      ...shapeUniforms,
      ...(wireframe && { wireColor: colorUniform(wireframe.color) }),
      field,
      rotation: new Matrix3().fromArray(rotation.flat()).transpose(),
      toFrame: toFrame(frame, placing),
    };
    for (const [name, value] of Object.entries(values))
      material.uniforms[name] = Object.assign(material.uniforms[name] ?? {}, { value });
    material.uniformsNeedUpdate = true;
    const geometry =
      this.geometries.get(shape) ??
      (shape === "surface" ? new PlaneGeometry(2, 2, SURFACE_CELLS, SURFACE_CELLS) : new SphereGeometry(1, 192, 96));
    this.geometries.set(shape, geometry);
    this.renderer.render(Object.assign(new Mesh(geometry, material), { frustumCulled: false }), new Camera());
    for (const table of Object.values(tables)) table.dispose();
  }
}
