import Delaunator from "delaunator";
import { triangleMesh, unplacedIn } from "../../../dist/bench/library.js";
import { median, ratio, timed } from "../measure.js";

const POINTS = 1e6;

/** Each makes a point of two random numbers between 0 and 1. */
const SCATTERS = [
  { name: "evenly on a plane", sphere: false, place: (s, t) => [s, t] },
  { name: "evenly on a sphere", sphere: true, place: (s, t) => [360 * s, (Math.asin(2 * t - 1) * 180) / Math.PI] },
  {
    name: "in a normal cluster",
    sphere: false,
    place: (s, t) => [Math.cos, Math.sin].map((wave) => Math.sqrt(-2 * Math.log(s)) * wave(2 * Math.PI * t)),
  },
];

function coordinatesOf(place) {
  let state = 1;
  const random = () => {
    state = (state * 48_271) % (2 ** 31 - 1);
    return state / 2 ** 31;
  };
  const coordinates = new Float64Array(2 * POINTS);
  for (let at = 0; at < coordinates.length; at += 2) coordinates.set(place(random(), random()), at);
  return coordinates;
}

/** We also check the positions, merge equal ones, lay arrays out for the GPU and build the tree. Delaunator has a plane. */
export async function triangulation() {
  for (const { name, sphere, place } of SCATTERS) {
    const coordinates = coordinatesOf(place);
    const [x, y] = [0, 1].map((axis) => coordinates.filter((_, at) => at % 2 === axis));
    const [ours, theirs] = [[], []];
    for (let run = 0; run < 3; run++) {
      ours.push(
        await timed(() => {
          unplacedIn({ x, y, geographic: sphere }, true);
          triangleMesh({ x, y, sphere, longestEdge: null });
        }),
      );
      theirs.push(await timed(() => new Delaunator(coordinates)));
    }
    ratio(`a million points ${name}, against bare Delaunator`, median(ours), median(theirs), { atMost: 2 });
  }
}
