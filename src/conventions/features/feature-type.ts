import { textOf } from "../../model/attributes.ts";
import { FEATURE_TYPES, type FeatureType } from "../../model/features.ts";
import { ignores } from "../../model/ignoring.ts";
import type { Dataset } from "../../model/source.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { markedBeside } from "../core/ragged-ties.ts";
import { roleOf } from "../variable/roles.ts";

type IdRole = "timeseries_id" | "trajectory_id" | "profile_id";

const idOf = (neighbours: Neighbours, role: IdRole): Dataset | undefined =>
  markedBeside(neighbours).find((other) => textOf(other, "cf_role")?.toLowerCase() === role);

/** What names the stations or the tracks, and what names the profiles. */
export function idsOf(neighbours: Neighbours): { feature?: Dataset; step?: Dataset } {
  return {
    feature: idOf(neighbours, "timeseries_id") ?? idOf(neighbours, "trajectory_id"),
    step: idOf(neighbours, "profile_id"),
  };
}

const typeNamed = (name: string): FeatureType | undefined =>
  FEATURE_TYPES.find((type) => type.toLowerCase() === name.toLowerCase());

const DEPTH_NAMES = ["DEPH", "DEPTH", "PRES", "PRESSURE"].flatMap((name) => [name, name.toLowerCase()]);

/** As Copernicus' in situ files have them: over time and levels, where the levels have no coordinate of their own. */
function depthsBeside(neighbours: Neighbours): Dataset | undefined {
  const { dataset, shape, source } = neighbours;
  const names = dataset.dims.map(({ name = "" }) => name);
  const isTable =
    shape.length === 2 && shape[1] > 1 && /^time$/i.test(names[0]) && /^(depth|z|n?_?levels?)$/i.test(names[1]);
  if (!isTable || neighbours.find(names[1])?.shape?.length === 1 || ignores(source, "guesses")) return undefined;
  return DEPTH_NAMES.flatMap((name) => neighbours.find(name) ?? []).find(
    (other) =>
      String(other.dims.map(({ name }) => name)) === String(names) &&
      roleOf(other, other.name, textOf(other, "units")) === "vertical",
  );
}

/** With what shows it. */
export function featureTypeOf(neighbours: Neighbours): { type: FeatureType; by: string } | undefined {
  const names = neighbours.dataset.dims.map(({ name }) => name);
  if (!names.some(Boolean)) return undefined;
  const stated = typeNamed(textOf(neighbours.inherited(), "FEATURETYPE", "CF:FEATURETYPE", "FEATURE_TYPE") ?? "");
  if (stated) return { type: stated, by: "featureType" };
  const [station, track, profile] = (["timeseries", "trajectory", "profile"] as const).map((name) =>
    idOf(neighbours, `${name}_id`) ? name : "",
  );
  const implied = typeNamed((station || track) + profile);
  if (implied) return { type: implied, by: "cf_role" };
  if (String(names) === "N_PROF,N_LEVELS") return { type: "profile", by: "Argo's dimensions" };
  const depths = depthsBeside(neighbours);
  return depths && { type: "profile", by: `the name and dimensions of ${depths.path}` };
}
