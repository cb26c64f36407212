import type { LabelPlacer } from "../../src/plot/drawing/label-placer.ts";
import type { Mark, Point, Rect } from "../../src/plot/drawing/marks.ts";
import { polyline, rectPath, simplified } from "../../src/plot/drawing/marks.ts";
import type { FieldLayer, GpuLayer, StrokeLayer } from "../../src/plot/figure/picture.ts";
import { wireframeMark } from "../../src/plot/layers/fields/wireframe.ts";
import { bandMarks, isDense } from "../../src/plot/layers/tracing/band-marks.ts";
import { isolineMarks, needsTracing, tracingStride } from "../../src/plot/layers/tracing/isoline-marks.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import { showsCells } from "../../src/plot/sampling/sampler.ts";
import { sampleForTracing } from "../gl/draw-picture.ts";
import { readSampled, sampleDerived } from "../gl/sample-layer.ts";
import { borrowedGpu } from "../gl/shared-gpu.ts";

/** Bands and lines are traced from samples this much finer than the page. */
const TRACING_RATIO = 2;

/** What of a layer can be paths, and what is left for an image under them. */
export interface Vectorised {
  marks: Mark[];
  rest?: GpuLayer;
}

function strokeMarks({ runs, color, line, clip }: StrokeLayer, frame: Rect): Mark[] {
  const d = runs
    .map((run) =>
      polyline(simplified(Array.from({ length: run.length / 2 }, (_, i): Point => [run[2 * i], run[2 * i + 1]]))),
    )
    .join("");
  return [
    {
      kind: "group",
      clip: rectPath(frame),
      marks: [{ kind: "group", clip, marks: [{ kind: "path", d, stroke: color, ...line }] }],
    },
  ];
}

function fieldMarks(layer: FieldLayer, frame: Rect, placer: LabelPlacer): Vectorised {
  const { paint, samplers, derived = [] } = layer;
  const sampled = sampleForTracing(borrowedGpu(), layer, frame, TRACING_RATIO);
  const raster = readSampled(sampled);
  const stride = tracingStride(raster, frame);
  const dense = isDense(raster, paint, stride);
  if (dense && !needsTracing(layer)) return { marks: [], rest: layer };

  const banded =
    paint.fill === "bands" && !dense && !showsCells(samplers) && paint.relief === undefined && !paint.outside;
  const marks = [
    ...(banded ? bandMarks(paint, raster, frame, stride) : []),
    ...(paint.lines.length ? isolineMarks(layer, raster, frame, placer) : []),
    ...derived.flatMap((lines) => {
      const field = sampleDerived(sampled.field, "derived", lines.expression, Normaliser.for(lines.paint));
      return isolineMarks(
        lines,
        readSampled({ field, region: lines.whole ? undefined : sampled.region }),
        frame,
        placer,
      );
    }),
  ];
  const filled = banded || (paint.fill === "none" && !paint.outside);
  return { marks, rest: filled ? undefined : { ...layer, derived: [], paint: { ...paint, lines: [] } } };
}

/** A wireframe that can be a path lies over the rest of its layer; one that cannot keeps all of that an image. */
function wiredMarks(layer: FieldLayer, frame: Rect, placer: LabelPlacer): Vectorised {
  const [sampler] = layer.samplers;
  if (sampler?.kind !== "cells" || !sampler.wireframe) return fieldMarks(layer, frame, placer);
  const wires = wireframeMark(sampler, { frame, space: layer.space, pixelRatio: 1 });
  if (!wires) return { marks: [], rest: layer };
  const { marks, rest } = fieldMarks({ ...layer, samplers: [{ ...sampler, wireframe: undefined }] }, frame, placer);
  return { marks: [...marks, { kind: "group", clip: rectPath(frame), marks: [wires] }], rest };
}

export function vectorised(layer: GpuLayer, frame: Rect, placer: LabelPlacer): Vectorised {
  if (layer.kind === "dots" || layer.kind === "segments") return { marks: [], rest: layer };
  return layer.kind === "stroke" ? { marks: strokeMarks(layer, frame) } : wiredMarks(layer, frame, placer);
}
