// A canvas has nothing like SVG's `crispEdges`, so a crisp shape is moved to where anti-aliasing leaves it sharp.
import type { Shape } from "./primitives.ts";

/** Moves the corners of straight lines on to whole device pixels, or with `middle` into their middles. */
function snapped(d: string, { a: ratio, e: left, f: top }: DOMMatrix, middle: boolean): string {
  if (/[^MLZ\d .e-]/.test(d)) return d;
  const snap = (text: string, shift: number): number => {
    const device = Number(text) * ratio + shift;
    const aligned = middle ? Math.floor(device - 0.01) + 0.5 : Math.round(device);
    return (aligned - shift) / ratio;
  };
  return d.replace(/([ML])(\S+) ([^MLZ]+)/g, (_, step, x, y) => `${step}${snap(x, left)} ${snap(y, top)}`);
}

/** The fill and the stroke apart, since a line of an odd width runs through the middles of pixels. */
export function onPixels({ fill, stroke, ...shape }: Shape, toDevice: DOMMatrix): Shape[] {
  const parts: Shape[] = [];
  if (fill) parts.push({ ...shape, fill, d: snapped(shape.d, toDevice, false) });
  if (stroke) {
    const pixels = Math.max(1, Math.round(stroke.width * toDevice.a));
    const d = snapped(shape.d, toDevice, pixels % 2 === 1);
    parts.push({ ...shape, d, stroke: { ...stroke, width: pixels / toDevice.a } });
  }
  return parts;
}
