import { expect, test } from "vitest";
import { withoutHidden } from "../../src/plot/sampling/thinned-dots.ts";

const dotsAt = (points, values, sphere) => ({
  sphere,
  vertices: Float32Array.from(points.flatMap(([x, y, z = 0]) => [x, y, z, 0])),
  values: Float64Array.from(values),
});

test("a dot is left out only under a later one that is drawn", () => {
  const points = [
    [0, 0],
    [0.4, 0],
    [0.8, 0],
    [1.2, 0],
    [1.2, 5],
    [1.2, 5],
  ];
  const { values, vertices } = withoutHidden(dotsAt(points, [1, 2, 3, 4, 5, Number.NaN], false), [1, 1]);
  expect([...values]).toEqual([1, 4, 5]);
  expect(vertices[9]).toBe(5);
});

test("dots beside a pole stay, since a map pulls them apart", () => {
  const points = [
    [0.001, 0, 1],
    [0, 0.001, 1],
    [1, 0, 0],
    [1, 0.001, 0],
  ];
  expect([...withoutHidden(dotsAt(points, [1, 2, 3, 4], true), [0.01, 0.01, 0.01]).values]).toEqual([1, 2, 4]);
});
