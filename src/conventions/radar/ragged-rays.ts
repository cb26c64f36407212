import { DataError } from "../../model/errors.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import type { Numbers } from "../../model/numbers.ts";
import { indicesOf, lastIndex, slabsOf } from "../../model/selection.ts";
import type { Neighbours } from "../core/neighbours.ts";
import type { Variable } from "../variable/variable.ts";

/** CfRadial's datasets with each ray's first point, and its number of gates. */
export const RAY_LISTS = ["ray_start_index", "ray_n_gates"];
const RAYS_AT_ONCE = 256;

/** Rays that are stored end to end, over ray and gate. The gates that a ray lacks are missing. */
export async function partedRays(points: Variable, neighbours: Neighbours): Promise<Numbers> {
  const { path, shape } = points.quantity;
  const [starts, counts] = await mapInTurn(RAY_LISTS, (name) => {
    const list = neighbours.find(name);
    if (!list) throw new DataError(`${path} has no ${name}`);
    return neighbours.open({ path: list.path });
  });
  return {
    shape: [starts.quantity.shape[0], neighbours.find("range")?.shape?.[0] ?? 0],
    async numbers([rays, gates]) {
      const [firsts, lengths] = [await starts.numbers([rays]), await counts.numbers([rays])];
      const farthest = Math.max(gates.start, lastIndex(gates));
      const values = new Float64Array(rays.count * gates.count).fill(Number.NaN);
      const readRay = async (ray: number): Promise<void> => {
        const start = firsts[ray];
        const count = Math.min(lengths[ray], farthest + 1);
        if (!(count > 0)) return;
        if (!(start >= 0 && start + count <= shape[0]))
          throw new DataError(`${RAY_LISTS.join(" and ")} reach beyond the ${shape[0]} points of ${path}`);
        const stored = await points.numbers([{ start, count, step: 1 }]);
        for (let gate = 0; gate < gates.count; gate++)
          values[ray * gates.count + gate] = stored[gates.start + gate * gates.step] ?? Number.NaN;
      };
      // A source serves reads that come together at less cost than one by one.
      for (const [some] of slabsOf([rays.count], RAYS_AT_ONCE)) await Promise.all(Array.from(indicesOf(some), readRay));
      return values;
    },
  };
}
