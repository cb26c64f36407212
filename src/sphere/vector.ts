export type Vector = [x: number, y: number, z: number];
/** An orthogonal matrix by rows: the new axes, in the old ones' terms. It may mirror. */
export type Rotation = [Vector, Vector, Vector];

export const RADIANS = Math.PI / 180;
export const IDENTITY: Rotation = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const crossProduct = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const lengthOf = (a: Vector): number => Math.sqrt(dot(a, a));
export const scaled = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const unitOf = (a: Vector): Vector => scaled(a, 1 / lengthOf(a));

/** `a + factor × b` */
export const plus = (a: Vector, b: Vector, factor = 1): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];

/** From degrees. */
export function unitVector(longitude: number, latitude: number): Vector {
  const across = Math.cos(latitude * RADIANS);
  return [across * Math.cos(longitude * RADIANS), across * Math.sin(longitude * RADIANS), Math.sin(latitude * RADIANS)];
}

/** In degrees, with the longitude from -180 to 180. */
export function anglesOf([x, y, z]: Vector): [longitude: number, latitude: number] {
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.sqrt(x * x + y * y)) / RADIANS];
}

/** In degrees. */
export const separation = (a: Vector, b: Vector): number =>
  Math.atan2(lengthOf(crossProduct(a, b)), dot(a, b)) / RADIANS;

export const rotate = (rotation: Rotation, a: Vector): Vector => [
  dot(rotation[0], a),
  dot(rotation[1], a),
  dot(rotation[2], a),
];

export const inverseOf = (rotation: Rotation): Rotation =>
  [0, 1, 2].map((k) => rotation.map((row) => row[k])) as Rotation;

/** The rotations one after another, from the first to the last. */
export function inTurn(...rotations: Rotation[]): Rotation {
  return rotations.reduce((first, then) => then.map((row) => rotate(inverseOf(first), row)) as Rotation);
}

/** Brings a point to longitude and latitude 0 with north up, then turns the picture anticlockwise by `roll` degrees. */
export function centringOn(longitude: number, latitude: number, roll = 0): Rotation {
  const [east, north] = [unitVector(longitude + 90, 0), unitVector(longitude, latitude + 90)];
  const [cos, sin] = unitVector(roll, 0);
  return [unitVector(longitude, latitude), plus(scaled(east, cos), north, -sin), plus(scaled(north, cos), east, sin)];
}

/** The same angle, from `start` up to a full turn more. */
export const wrapDegrees = (angle: number, start = 0): number => angle - 360 * Math.floor((angle - start) / 360);
