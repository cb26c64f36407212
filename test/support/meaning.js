// What a dataset means, element by element, so that a converted slice can be held against its input.

import { openNumbers } from "../../src/compute/open.ts";
import { frameOfField, positionsOf } from "../../src/conventions/core/positions.ts";
import { describeField } from "../../src/conventions/field.ts";
import { openVariable } from "../../src/conventions/open.ts";
import { parseIndex } from "../../src/model/address.ts";
import { mapInTurn } from "../../src/model/in-turn.ts";
import { lastIndex, product, rowMajorStrides, single } from "../../src/model/selection.ts";
import { calendarOf, toSeconds } from "../../src/time/encoding.ts";

const MAX_POINTS = 24;

/** Indices spread over a shape, with its first and last. */
function pointsIn(shape) {
  const total = product(shape);
  const count = Math.min(total, MAX_POINTS);
  return Array.from({ length: count }, (_, i) => {
    const position = Math.round((i * (total - 1)) / Math.max(1, count - 1));
    return rowMajorStrides(shape).map((stride, dim) => Math.floor(position / stride) % shape[dim]);
  });
}

async function sample(source, coordinate, points) {
  const { time, dims, edges, units, name } = coordinate;
  const numbers = await openNumbers({ source }, coordinate, false);
  const at = async (point, shift) => (await numbers.numbers(dims.map((dim) => single(point[dim] + shift))))[0];
  const values = await mapInTurn(points, async (point) =>
    edges ? ((await at(point, 0)) + (await at(point, 1))) / 2 : await at(point, 0),
  );
  return {
    name,
    units: time ? calendarOf(time) : units?.replace(/^deg.*/i, "degrees"),
    values: time ? values.map((value) => toSeconds(time, value)) : values,
  };
}

async function meaningAt(source, path, points) {
  const field = await describeField(source, path);
  const variable = await openVariable(source, { path });
  const { healpix, sweeps } = field;
  const listed = healpix?.indices && (await (await openVariable(source, { path: healpix.indices })).numbers());
  const sweepOf = (ray) => sweeps.find(({ rays }) => ray >= rays.start && ray <= lastIndex(rays));
  const axes = await mapInTurn(
    field.dims,
    async ({ coordinate }) => coordinate && (await sample(source, coordinate, points)),
  );
  const positions = positionsOf(field);
  const errors = field.errors && (await openVariable(source, { path: field.errors.plus }));
  return {
    field,
    values: await mapInTurn(points, async (point) => (await variable.data(point.map(single)))[0]),
    errors:
      String(errors?.quantity.shape) === String(field.shape)
        ? await mapInTurn(points, async (point) => (await errors.data(point.map(single)))[0])
        : undefined,
    axes,
    coordinates: [
      ...axes.filter(Boolean),
      ...(await mapInTurn(
        field.auxiliary.filter(({ numeric }) => numeric),
        async (coordinate) => sample(source, coordinate, points),
      )),
    ],
    positions: positions && (await mapInTurn(positions, (coordinate) => sample(source, coordinate, points))),
    pixels:
      healpix?.stated &&
      points.map((point) => [healpix.nside, healpix.nested, listed?.[point[healpix.dim]] ?? point[healpix.dim]]),
    sweeps:
      sweeps &&
      (await mapInTurn(points, async ([ray]) => [
        sweepOf(ray)?.label,
        sweepOf(ray) && (await sample(source, sweepOf(ray).angle, [[ray]])).values,
      ])),
  };
}

const near = (a, b) => Object.is(a, b) || Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a));
const alike = (a, b) =>
  b !== undefined && a.units === b.units && a.values.every((value, i) => near(value, b.values[i]));
const equal = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** In words, each way in which `converted` in `output` means something else than the slice of the input. */
export async function changesOfMeaning(input, { path, index }, output, converted) {
  const picks = parseIndex(index, (await describeField(input, path)).shape);
  const kept = [...picks.keys()].filter((dim) => !picks[dim].dropped);
  const points = pointsIn(kept.map((dim) => picks[dim].count));
  const inInput = points.map((point) =>
    picks.map(({ start, step }, dim) => start + (point[kept.indexOf(dim)] ?? 0) * step),
  );
  const [before, after] = [await meaningAt(input, path, inInput), await meaningAt(output, converted, points)];
  const placed = positionsOf(before.field)?.every(({ dims }) => dims.some((dim) => kept.includes(dim)));
  const checks = {
    values: equal(before.values, after.values),
    units: before.field.units === after.field.units || before.field.time !== undefined,
    errors: equal(before.errors, after.errors),
    axes: kept.every((dim, at) => !before.axes[dim] || alike(before.axes[dim], after.axes[at])),
    positions: !placed || before.positions.every((position, axis) => alike(position, after.positions?.[axis])),
    frame: !placed || frameOfField(before.field) === frameOfField(after.field),
    pixels: !before.pixels || !kept.includes(before.field.healpix.dim) || equal(before.pixels, after.pixels),
    sweeps: !before.sweeps || kept.length < 2 || equal(before.sweeps, after.sweeps),
  };
  const lost = before.coordinates.filter((was) => !after.coordinates.some((is) => alike(was, is)));
  return [...Object.keys(checks).filter((name) => !checks[name]), ...lost.map(({ name }) => `the coordinate ${name}`)];
}
