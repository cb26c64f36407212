import { named } from "../../../formula/tree.ts";
import { indicesOf, whole } from "../../../model/selection.ts";
import { LINEAR } from "../../../model/transform.ts";
import type { SkyAtlas } from "../../../sphere/atlas.ts";
import type { BodyName, Sighting, Target } from "../../../sphere/bodies.ts";
import { bodiesSeenFrom, sightingOf } from "../../../sphere/bodies.ts";
import type { Observer } from "../../../sphere/observer.ts";
import type { Vector } from "../../../sphere/vector.ts";
import { dot, unitVector } from "../../../sphere/vector.ts";
import { mixColors, rgbaOf, TRANSPARENT } from "../../drawing/color.ts";
import type { LabelPlacer } from "../../drawing/label-placer.ts";
import type { Mark, Point, Rect } from "../../drawing/marks.ts";
import { circlePath, contains, rectPath } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import type { DotLayer, FieldLayer } from "../../figure/picture.ts";
import { plainPaint } from "../../paint/paint.ts";
import { cellsAround } from "../../sampling/cells.ts";
import type { Grid, GridAxis } from "../../sampling/grid.ts";
import { indexBefore } from "../../sampling/grid.ts";
import type { Dots } from "../../sampling/placement.ts";
import type { Sight } from "../../spaces/sight.ts";
import type { SphereSpace } from "../../spaces/sphere-space.ts";

/** The colours of stars by their index B−V. */
const STAR_INDICES = [-0.3, 0, 0.6, 1, 1.7];
const STAR_COLORS = {
  dark: ["#a4bcff", "#d5e0ff", "#fff6ea", "#ffdcae", "#ffb878"],
  light: ["#1f49b8", "#27355c", "#3a3a3a", "#7d4c12", "#a83c0c"],
};
const BODY_COLORS: Partial<Record<BodyName, string>> = {
  Sun: "#ffc21a",
  Moon: "#c9ccd2",
  Earth: "#4f9cf0",
  Mars: "#f0704a",
};
const PLANET_COLOR = "#e8c27a";
/** About one name for so many square pixels of sky. */
const NAME_ROOM = 16_000;

const starDots = new WeakMap<SkyAtlas, Partial<Record<"dark" | "light", Dots>>>();
const milkyWays = new WeakMap<SkyAtlas, Grid>();

function dotsOf({ stars }: SkyAtlas, shade: "dark" | "light"): Dots {
  const colors = STAR_COLORS[shade].map(rgbaOf);
  const packed = (index: number): number => {
    const i = Math.max(0, Math.min(colors.length - 2, indexBefore(STAR_INDICES, index)));
    const [r, g, b] = mixColors(
      colors[i],
      colors[i + 1],
      Math.max(0, Math.min(1, (index - STAR_INDICES[i]) / (STAR_INDICES[i + 1] - STAR_INDICES[i]))),
    );
    return r * 65_536 + g * 256 + b;
  };
  return {
    sphere: true,
    origin: [0, 0],
    unit: [1, 1],
    transforms: [LINEAR, LINEAR],
    vertices: Float32Array.from(stars.flatMap(([ra, dec]) => [...unitVector(ra, dec), 0])),
    values: Float32Array.from(stars, ([, , , index]) => packed(index)),
    radii: Float32Array.from(stars, ([, , magnitude]) => 0.42 * 1.33 ** (6 - magnitude)),
  };
}

export function starLayer(atlas: SkyAtlas, space: SphereSpace, { pixelsPerDegree }: Sight, { dark }: Theme): DotLayer {
  const shade = dark ? "dark" : "light";
  const dots = starDots.get(atlas)?.[shade] ?? dotsOf(atlas, shade);
  starDots.set(atlas, { [shade]: dots });
  return {
    kind: "dots",
    space,
    dots,
    paint: plainPaint("rgb"),
    scale: Math.max(0.8, Math.min(2.2, (pixelsPerDegree / 2.5) ** 0.35)),
  };
}

export function milkyWayLayer(atlas: SkyAtlas, space: SphereSpace, { dark, monochrome }: Theme): FieldLayer {
  const { width, height, values } = atlas.milkyWay;
  const axis = (count: number, span: number): GridAxis => {
    const indices = indicesOf(whole(count));
    return { indices, tables: [cellsAround(indices.map((i) => ((i + 0.5) / count - 0.5) * span))] };
  };
  const grid = milkyWays.get(atlas) ?? {
    values: Float32Array.from(values),
    x: axis(width, 360),
    y: axis(height, 180),
    reduced: false,
  };
  milkyWays.set(atlas, grid);
  const color = rgbaOf(dark ? "#b9c8ee96" : monochrome ? "#00000050" : "#3c5fae6e");
  return {
    kind: "field",
    space,
    samplers: [{ kind: "grid", grid, interpolation: "linear" }],
    paint: plainPaint("continuous", { range: [0, 255], colors: [TRANSPARENT, color] }),
  };
}

/** Veils what lies below the horizon. */
export function groundLayer(horizon: SphereSpace, { dark }: Theme): FieldLayer {
  const paint = plainPaint("bands", {
    range: [-90, 90],
    levels: [0],
    colors: [rgbaOf(dark ? "#18241cdc" : "#d5dccfdc"), TRANSPARENT],
  });
  return {
    kind: "field",
    space: horizon,
    samplers: [{ kind: "formula", expression: { tree: named("y"), exact: false } }],
    paint,
  };
}

/** Draws and names things on one panel of the sky. Directions are in ICRS. */
export class SkyLabeller {
  constructor(
    private readonly space: SphereSpace,
    private readonly frame: Rect,
    private readonly sight: Sight,
    private readonly placer: LabelPlacer,
    /** The zenith, where the ground hides what is below the horizon. */
    private readonly zenith: Vector | undefined,
  ) {}

  bodies(observer: Observer, unnamed: string | undefined): Mark[] {
    const { ink, sky, monochrome } = this.placer.pen.theme;
    return bodiesSeenFrom(observer.world).flatMap((name): Mark[] => {
      const { direction, radius } = sightingOf(name, observer);
      const at = this.visible(direction);
      const size = Math.max(radius > 0.1 || name === "Sun" ? 6 : 3, radius * this.sight.pixelsPerDegree);
      if (!at) return [];
      const disc: Mark = {
        kind: "path",
        d: circlePath(at, size),
        fill: monochrome ? ink : (BODY_COLORS[name] ?? PLANET_COLOR),
        stroke: sky,
      };
      return [
        { kind: "group", marks: [disc], clip: rectPath(this.frame) },
        ...(name === unnamed ? [] : this.beside(name, at, size, ink, true)),
      ];
    });
  }

  target({ name }: Target, { direction }: Sighting): Mark[] {
    const at = this.space.pageOf(direction);
    if (!at || !contains(this.frame, at)) return [];
    const { ink } = this.placer.pen.theme;
    return [{ kind: "path", d: circlePath(at, 11), stroke: ink, width: 1.3 }, ...this.beside(name, at, 11, ink, true)];
  }

  starNames({ starNames }: SkyAtlas, except: string | undefined): Mark[] {
    const room = (this.frame.width * this.frame.height) / NAME_ROOM;
    const marks: Mark[] = [];
    for (let i = 0, seen = 0; i < starNames.length && seen < room; i++) {
      const [name, ra, dec] = starNames[i];
      const at = name === except ? undefined : this.visible(unitVector(ra, dec));
      if (at) marks.push(...this.beside(name, at, 3, this.placer.pen.theme.muted, false));
      if (at) seen++;
    }
    return marks;
  }

  constellationNames({ constellations }: SkyAtlas): Mark[] {
    const { rule, fontSize } = this.placer.pen.theme;
    return constellations.flatMap(([name, ra, dec]) => {
      const at = this.sight.pixelsPerDegree > 5 ? this.visible(unitVector(ra, dec)) : undefined;
      return at
        ? this.placer.place({ kind: "text", text: name.toUpperCase(), at, size: fontSize - 3, color: rule }, this.frame)
        : [];
    });
  }

  private visible(direction: Vector): Point | undefined {
    const at = this.zenith && dot(direction, this.zenith) < 0 ? undefined : this.space.pageOf(direction);
    return at && contains(this.frame, at) ? at : undefined;
  }

  private beside(text: string, [x, y]: Point, radius: number, color: string, bold: boolean): Mark[] {
    const { fontSize, sky } = this.placer.pen.theme;
    const label = { kind: "text", text, size: fontSize - (bold ? 1 : 2), color, bold, halo: `${sky}a0` } as const;
    const gap = radius + 3;
    return this.placer.place(
      [
        { ...label, at: [x + gap, y], anchor: "start" },
        { ...label, at: [x - gap, y], anchor: "end" },
        { ...label, at: [x, y + gap + 6] },
        { ...label, at: [x, y - gap - 6] },
      ],
      this.frame,
    );
  }
}
