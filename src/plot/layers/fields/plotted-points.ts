import { range } from "d3-array";
import { nearestOf, nearestVertex, sharesInTriangle } from "../../../mesh/locate.ts";
import { cornersOfCell, meshPoint, vertexPosition } from "../../../mesh/mesh.ts";
import type { PointData } from "../../data/fields/point-data.ts";
import { dotAtIndex, dotText, indexOfDot } from "../../data/fields/point-identity.ts";
import type { Point } from "../../drawing/marks.ts";
import { distanceBetween } from "../../drawing/marks.ts";
import { sampleProbe } from "../../figure/probe.ts";
import { statisticsOf } from "../../paint/statistics.ts";
import { SPREAD_SIDE } from "../../sampling/grid.ts";
import type { Dots } from "../../sampling/placement.ts";
import { straightened, unstraightened } from "../../sampling/placement.ts";
import type { Space } from "../../spaces/space.ts";
import type { Plotted } from "./plotted.ts";
import { basicsOf, extremePositions } from "./plotted.ts";

/** The pointer picks a dot from this many pixels away. */
const REACH = 12;

export function dotPosition(dots: Dots, i: number): Point {
  return unstraightened(dots.transforms, vertexPosition(dots, i));
}

function nearestDot(dots: Dots, point: Point, space: Space): number | undefined {
  const pixelsPerUnit =
    space.kind === "plane"
      ? [space.x, space.y].map(
          (scale, axis) =>
            (dots.unit[axis] * scale.length) /
            Math.abs(scale.domain.map(scale.transform.forward).reduce((from, to) => to - from)),
        )
      : undefined;
  const nearest = nearestOf(dots.vertices, meshPoint(dots, ...straightened(dots.transforms, point)), pixelsPerUnit);
  const [from, to] = [space.toPage(point), space.toPage(dotPosition(dots, nearest))];
  return from && to && distanceBetween(from, to) <= REACH ? nearest : undefined;
}

export function plottedPoints(data: PointData): Plotted {
  const { subject, dots, surface, identity } = data;
  const { transforms } = dots;
  const pointAt = (point: Point, space: Space): number | undefined => {
    if (!surface) return nearestDot(dots, point, space);
    const vertex = nearestVertex(surface.mesh, ...straightened(transforms, point));
    return vertex === undefined ? undefined : surface.mesh.vertexOf.indexOf(vertex);
  };
  return {
    ...basicsOf(data),
    statistics: statisticsOf(surface?.values ?? dots.values),
    reduced: false,
    extremes: () => extremePositions(dots.values).map((i) => ({ at: dotPosition(dots, i) })),
    spread() {
      const step = Math.ceil(dots.values.length / (2 * SPREAD_SIDE) ** 2);
      return range(0, dots.values.length, step).map((i) => dotPosition(dots, i));
    },
    dots: surface ? undefined : dots,
    edges: data.track && { ...data.track, values: dots.values },
    samplers: (interpolation) => (surface ? [{ kind: "triangles", ...surface, transforms, interpolation }] : []),
    sampleAt(point, space) {
      const i = pointAt(point, space);
      if (i === undefined) return undefined;
      const index = indexOfDot(subject, identity, i);
      const which = dotText(identity, i, index);
      return {
        ...sampleProbe(subject, index, dots.values, i),
        index,
        at: dotPosition(dots, i),
        ...(which && { which }),
      };
    },
    positionOf(index) {
      const at = dotPosition(dots, dotAtIndex(subject, identity, index));
      return Number.isNaN(at[0] + at[1]) ? undefined : at;
    },
    valueAt(point) {
      const shares = surface && sharesInTriangle(surface.mesh, ...straightened(transforms, point));
      return (
        shares?.reduce((total, [vertex, share]) => total + share * (surface?.values[vertex] ?? 0), 0) ?? Number.NaN
      );
    },
    meshLines(limit) {
      if (!surface) return [];
      const { mesh } = surface;
      if (1.5 * mesh.cells.length > limit) return undefined;
      const shown = new Set(mesh.cells);
      return [...mesh.cells].flatMap((cell) => {
        const corners = cornersOfCell(mesh, cell).map((vertex) =>
          unstraightened(transforms, vertexPosition(mesh, vertex)),
        );
        // An edge between two shown triangles is drawn by the later one.
        const drawsEdge = (k: number): boolean => {
          const other = Math.floor((mesh.opposites?.[4 * cell + k] ?? -1) / 3);
          return other < cell || !shown.has(other);
        };
        return [0, 1, 2].filter(drawsEdge).map((k) => [corners[k], corners[(k + 1) % 3]]);
      });
    },
  };
}
