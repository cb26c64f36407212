import { textOf } from "../../model/attributes.ts";
import { FEATURE_TYPES, type FeatureType } from "../../model/features.ts";
import type { Dataset } from "../../model/source.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { markedBeside } from "../core/ragged-ties.ts";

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
  return String(names) === "N_PROF,N_LEVELS" ? { type: "profile", by: "Argo's dimensions" } : undefined;
}
