import type { FrameName } from "../../../model/field.ts";
import { betweenFrames } from "../../../sphere/frames.ts";
import { horizonAxes } from "../../../sphere/observer.ts";
import type { Vector } from "../../../sphere/vector.ts";
import { anglesOf, rotate, unitVector } from "../../../sphere/vector.ts";
import { sphereAxes } from "../../data/subject/axis-data.ts";
import { axisMarks } from "../../drawing/axis.ts";
import { entryLegend, joinedLegends } from "../../drawing/legend.ts";
import type { Mark, Rect } from "../../drawing/marks.ts";
import { inset, polyline, rectPath, simplified } from "../../drawing/marks.ts";
import { THEMES } from "../../drawing/theme.ts";
import { axisValueText } from "../../figure/axis-ticks.ts";
import type { Figure } from "../../figure/figure.ts";
import type { Headings } from "../../figure/layout.ts";
import type { GpuLayer } from "../../figure/picture.ts";
import type { Plotted } from "../../layers/fields/plotted.ts";
import { isShown } from "../../layers/painting.ts";
import type { Sight } from "../../spaces/sight.ts";
import { pixelsPerDegree, sightOf } from "../../spaces/sight.ts";
import type { SphereSpace } from "../../spaces/sphere-space.ts";
import { evenKnots, traceCurve } from "../../spaces/trace-curve.ts";
import type { FieldLayout, FieldSite } from "../common/field-layout.ts";
import { leadOf, type Scene, type Scenery } from "../common/scene.ts";
import { atlasPath } from "./atlas-lines.ts";
import { EARTH_NOTATION, FRAME_STYLES, frameColor, positionText } from "./frame-styles.ts";
import { assumedFrame, frameDoubts, type Globe, globeOf, observerText, statedFrame } from "./globe.ts";
import { globeSolid } from "./globe-solid.ts";
import { gridLinesOf, gridMarks } from "./graticule.ts";
import type { Pose } from "./pose.ts";
import { aspectOf, movedPose, poseOf, spaceOf } from "./pose.ts";
import type { Backdrop } from "./settings.ts";
import { dependsOnTime, FOUR_FRAMES } from "./settings.ts";
import { skyAxis } from "./sky-axis.ts";
import { groundLayer, milkyWayLayer, SkyLabeller, starLayer } from "./sky-backdrop.ts";

const OUTLINE_KNOTS = 96;

/** Maps of the Earth or of the sky, with all that surrounds their data. */
export class SphereLayout implements FieldLayout {
  private readonly globe: Globe;
  private readonly pose: Pose;
  private readonly scenery: Scenery;
  readonly notes: string[];
  private readonly hasData: boolean;

  constructor(
    private readonly figure: Figure,
    private readonly scene: Scene,
    plotted: Plotted[],
  ) {
    this.globe = globeOf(figure.view, scene, plotted);
    this.pose = poseOf(figure.view, this.globe);
    this.scenery = scene.scenery ?? {};
    this.notes = frameDoubts(scene);
    this.hasData = isShown(leadOf(scene)) && plotted.some(({ dots }) => !dots);
  }

  layOut(spec: Headings): FieldSite[] {
    const { figure, globe, pose } = this;
    const { view, canvas } = figure;
    const { fontSize } = canvas.pen.theme;
    const labelled = globe.sky ? globe.grids.length + globe.axes.length > 0 : view.graticule;
    const round = pose.whole && pose.projection.kind.reach;
    const side = labelled ? fontSize * (pose.whole ? 3 : 5.5) : 0;
    const margins = {
      left: side,
      right: round ? side : 0,
      top: labelled && round ? 2 * fontSize : 2,
      bottom: labelled ? 2 * fontSize : 0,
    };
    const timely =
      globe.sky && dependsOnTime({ ...view, axes: globe.axes, grid: globe.grids, backdrop: globe.backdrop });
    const entries = globe.axes.map((frame) => ({
      label: FRAME_STYLES[frame].title,
      color: frameColor(frame, canvas.pen.theme),
      line: { width: 2, dash: "solid" as const },
    }));
    const keyed = entries.length > 1 && view.legend !== "none" && !canvas.pen.theme.monochrome;
    const slots = figure.layOut({
      ...spec,
      subtitle: [spec.subtitle, timely && observerText(globe.observer)].filter(Boolean).join(" · "),
      footer: joinedLegends([spec.footer, keyed ? entryLegend(canvas.pen, entries, "bottom") : undefined], "bottom"),
      aspect: pose.whole ? aspectOf(pose) : undefined,
      between: { width: margins.left, height: margins.bottom },
      margins: () => margins,
    });
    return slots.map(({ frame }, i) => this.site(frame, i));
  }

  private site(frame: Rect, panel: number): FieldSite {
    const { figure, globe, pose, scene } = this;
    const { bare, pen } = figure.canvas;
    const shown = spaceOf(pose, frame, bare && pose.whole);
    const [edge] = traceCurve(
      (share) => shown.place(pose.projection.edgeAt(share)),
      evenKnots(0, 1, OUTLINE_KNOTS),
      frame,
      true,
    );
    const outline = polyline(simplified(edge.points), true);
    const toShown = globe.toShown(panel);
    const resolution = 0.5 / pixelsPerDegree(shown, frame);
    const site: FieldSite = {
      frame,
      space: shown.from(toShown),
      outline,
      spaceFor({ view }, { subject }) {
        if (!globe.frame) return shown;
        const stated = statedFrame(view, subject) ?? (subject ? assumedFrame(scene) : globe.frame);
        return shown.from(betweenFrames(stated, globe.frame, globe.observer));
      },
      solidOf: (layer, pixelRatio) =>
        globe.round && layer.space.kind === "sphere" ? globeSolid(layer, layer.space, frame, pixelRatio) : undefined,
      ground: globe.sky ? pen.theme.sky : pen.theme.frame,
      describe: (point) => this.describe(rotate(toShown, unitVector(...point)), resolution),
      move: (gesture) => ({
        ...movedPose(pose, globe.sky, frame, gesture),
        ...(globe.round && { projection: figure.view.projection }),
      }),
    };
    if (bare) return site;
    const rim = { kind: "path", stroke: pen.theme.rule, width: 1 } as const;
    figure.marks.push(
      { kind: "group", marks: [{ ...rim, d: outline }], clip: rectPath(inset(frame, -0.6)) },
      ...(pose.whole
        ? []
        : [{ kind: "group" as const, marks: [{ ...rim, d: rectPath(frame), crisp: true }], clip: outline }]),
    );
    const overData = globe.frame && this.drawSky(shown, frame, globe.frame);
    if (overData) return { ...site, decorate: () => overData };
    this.drawEarth(shown, frame);
    return site;
  }

  private describe(direction: Vector, resolution: number): string[] {
    const { frame, observer } = this.globe;
    const [longitude, latitude] = anglesOf(direction);
    if (!frame) {
      const { x, y } = sphereAxes();
      return [axisValueText(y, latitude, resolution / 5), axisValueText(x, longitude, resolution / 5)];
    }
    return [...new Set([frame, ...FOUR_FRAMES])].map((other) =>
      positionText(other, anglesOf(rotate(betweenFrames(frame, other, observer), direction)), resolution),
    );
  }

  private drawEarth(space: SphereSpace, frame: Rect): void {
    const { view, canvas, marks, placer } = this.figure;
    const { coasts, borders } = this.scenery;
    const { grid, muted, background, dark } = canvas.pen.theme;
    const sight = sightOf(space, frame);
    const lines: Mark[] = [];
    const [ink, casing] = dark ? ["#f2f4f8", "#00000070"] : ["#14171c", "#ffffff60"];
    if (view.borders && borders)
      lines.push({ kind: "path", d: atlasPath(borders, space, frame, sight), stroke: `${ink}a0`, width: 0.5 });
    const d = view.coastlines && coasts ? atlasPath(coasts, space, frame, sight) : "";
    lines.push({ kind: "path", d, stroke: casing, width: 2 }, { kind: "path", d, stroke: ink, width: 0.8 });
    marks.push({ kind: "group", marks: lines, clip: rectPath(frame) });
    const style = { line: grid, label: muted, inline: muted, halo: `${background}d0`, meridians: true, outside: true };
    if (view.graticule)
      marks.push(...gridMarks(space, frame, gridLinesOf(space, frame, sight, EARTH_NOTATION), style, placer));
  }

  /** Labels ask for room in the order of their importance; the marks are stacked the other way round. */
  private drawSky(shown: SphereSpace, rect: Rect, shownFrame: FrameName): GpuLayer[] {
    const { canvas, marks, placer } = this.figure;
    const { theme } = canvas.pen;
    // Over a field, only light lines in a dark casing show on every colour.
    const overData = this.hasData && !theme.monochrome ? THEMES.dark : theme;
    const { observer, axes, grids, backdrop, found } = this.globe;
    const { sky: atlas, figures } = this.scenery;
    const seen = new Map<FrameName, { space: SphereSpace; sight: Sight }>();
    const viewIn = (frame: FrameName): { space: SphereSpace; sight: Sight } => {
      const space = seen.get(frame)?.space ?? shown.from(betweenFrames(frame, shownFrame, observer));
      if (!seen.has(frame)) seen.set(frame, { space, sight: sightOf(space, rect) });
      return seen.get(frame) as { space: SphereSpace; sight: Sight };
    };
    const has = (part: Backdrop): boolean => backdrop.includes(part);
    const { space, sight } = viewIn("equatorial");
    const labeller = new SkyLabeller(space, rect, sight, placer, has("ground") ? horizonAxes(observer)[2] : undefined);
    const target = found ? labeller.target(found, found.seenBy(observer)) : [];
    const bodies = has("bodies") ? labeller.bodies(observer, found?.name) : [];
    const drawn = new Map(
      axes.map((frame) => [frame, skyAxis(frame, viewIn(frame).space, rect, viewIn(frame).sight, observer, overData)]),
    );
    const ticks = [...drawn.values()].map((axis) => (axis ? axisMarks(axis, placer) : []));
    const nets = grids.flatMap((frame, i) => {
      const [inFrame, color] = [viewIn(frame), frameColor(frame, overData)];
      const style = {
        line: `${color}70`,
        label: frameColor(frame, theme),
        inline: color,
        halo: `${overData.sky}c0`,
        meridians: !drawn.get(frame) || !this.pose.whole,
        outside: i === 0,
      };
      return gridMarks(
        inFrame.space,
        rect,
        gridLinesOf(inFrame.space, rect, inFrame.sight, FRAME_STYLES[frame]),
        style,
        placer,
      );
    });
    const names =
      atlas && has("names")
        ? [...labeller.starNames(atlas, found?.name), ...(has("figures") ? labeller.constellationNames(atlas) : [])]
        : [];
    const lines = figures && has("figures") ? atlasPath(figures, space, rect, sight) : "";
    marks.push(
      {
        kind: "group",
        marks: [{ kind: "path", d: lines, stroke: `${theme.muted}55`, width: 0.8 }],
        clip: rectPath(rect),
      },
      ...nets,
      ...names,
      ...ticks.reverse().flat(),
      ...bodies,
      ...target,
    );
    return [
      ...(atlas && has("milky-way") ? [milkyWayLayer(atlas, space, theme)] : []),
      ...(atlas && has("stars") ? [starLayer(atlas, space, sight, theme)] : []),
      ...(has("ground") ? [groundLayer(viewIn("horizon").space, theme)] : []),
    ];
  }
}
