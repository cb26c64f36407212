import { functionOf } from "../../../formula/evaluate.ts";
import type { Formula } from "../../../formula/parameters.ts";
import type { Tree } from "../../../formula/tree.ts";
import { call, literal } from "../../../formula/tree.ts";
import type { Interval } from "../../../model/transform.ts";
import type { AxisData } from "../../data/subject/axis-data.ts";
import { axisOver, sphereAxes, windowOf } from "../../data/subject/axis-data.ts";
import type { Needs } from "../../data/subject/needs.ts";
import { exclusionsOf } from "../../document/formulas.ts";
import { type LayerView, unstyled } from "../../document/view.ts";
import type { Point } from "../../drawing/marks.ts";
import { latticeAt, survey } from "../../sampling/expression.ts";
import { formatNumber } from "../../scales/format.ts";
import { PlaneSpace } from "../../spaces/plane-space.ts";
import { latticeOver } from "../../spaces/space.ts";
import type { Plotted } from "./plotted.ts";

const FIRST_RANGE: Interval = [-5, 5];
/** The sides are even, so no point of the lattice lies on an axis, where formulas like to have their poles. */
const LATTICE = [128, 96];
const POLE_PERCENT = 6;

/** The axes of a picture that has no data. */
export function formulaAxes({ space }: Needs): { x: AxisData; y: AxisData } {
  if (space === "sphere") return sphereAxes();
  const axis = (title: string): AxisData => ({
    ...axisOver([FIRST_RANGE], { title }),
    minPositive: FIRST_RANGE[1] / 100,
  });
  return { x: axis("x"), y: axis("y") };
}

/** Changes sign across each of the view's exclusion curves. */
export function cutOf(view: LayerView): Tree | undefined {
  const sides = exclusionsOf(view).map(({ tree }) => call("subtract", call("atLeast", tree, literal(0)), literal(0.5)));
  return sides.length ? sides.reduce((all, side) => call("multiply", all, side)) : undefined;
}

export function plottedFormula(view: LayerView, needs: Needs, { text, tree }: Formula): Plotted {
  const { x, y } = formulaAxes(needs);
  const ranged = needs.space === "sphere" ? unstyled(view) : view;
  const frame = { x: 0, y: 0, width: 1, height: 1 };
  const plane = PlaneSpace.over(frame, windowOf(ranged, "x", x), windowOf(ranged, "y", y));
  const { expression, statistics } = survey(
    tree,
    latticeAt(latticeOver(frame, LATTICE[0], LATTICE[1]).map((point) => plane.fromPage(point))),
  );
  const f = functionOf(tree);
  const valueAt = ([x, y]: Point): number => f({ x, y });
  return {
    title: text,
    x,
    y,
    statistics: { ...statistics, tail: POLE_PERCENT },
    reduced: false,
    notes: [],
    samplers: () => [{ kind: "formula", expression, cut: cutOf(view) }],
    sampleAt: (at) => ({ at, value: Number.isFinite(valueAt(at)) ? formatNumber(valueAt(at), 10) : "not real" }),
    valueAt,
    meshLines: () => [],
  };
}
