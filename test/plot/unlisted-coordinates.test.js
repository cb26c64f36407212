import { expect, test } from "vitest";
import { integers, names, UNITS, variable, writeFeatures } from "../support/features.js";
import { plotter } from "../support/plot.js";

const traj = 2;
test.each([
  ["ragged", { obs: 4 }, [integers("rowsize", { traj }, [2, 2], { sample_dimension: "obs" })]],
  ["rectangular", { traj, obs: 2 }, []],
])("%s drifters that list no coordinates are not put at their launch", async (_, dims, ties) => {
  const file = await writeFeatures("trajectory", [
    names({ traj }, ["a", "b"], "trajectory_id"),
    ...ties,
    variable("deploy_date", { traj }, [-500, -400], UNITS.time),
    variable("deploy_lon", { traj }, [100, 101], UNITS.lon),
    variable("deploy_lat", { traj }, [-50, -51], UNITS.lat),
    variable("time", dims, [0, 1, 2, 3]),
    variable("lon", dims, [0, 1, 2, 3]),
    variable("lat", dims, [5, 6, 5, 7]),
    variable("sst", dims, [10, 11, 12, 13]),
  ]);
  const [{ subject, dots, identity }] = (await (await plotter(file))("/sst")).scene.fields;
  expect([subject.x.path, subject.y.path]).toEqual(["/lon", "/lat"]);
  expect([...dots.values]).toEqual([10, 11, 12, 13]);
  expect([...identity.times.values]).toEqual([0, 1, 2, 3]);
});
