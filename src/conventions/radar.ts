import { pickRange } from "../model/address.ts";
import type { Attributed } from "../model/attributes.ts";
import { attribute, numberOf, textOf } from "../model/attributes.ts";
import type { Datum } from "../model/datum.ts";
import { unlessFaulty } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import { spanCoordinate } from "../model/field.ts";
import { ancestorsOf, childPath, ROOT } from "../model/path.ts";
import { whole } from "../model/selection.ts";
import type { Attribute, Dataset, Source } from "../model/source.ts";
import type { Neighbours } from "./neighbours.ts";
import { pickedData } from "./picked-data.ts";
import { Variable } from "./variable.ts";

// Weather radars: CfRadial 1 and 2, and ODIM_H5.

const MAX_SWEEPS = 1000;

/** ODIM keeps attributes in groups named what, where and how, beside the data and beside each group above it. */
function odimAttributes(source: Source, path: string, kind: "what" | "where" | "how"): Attributed {
  const groups = ancestorsOf(path)
    .reverse()
    .map((group) => childPath(group, kind));
  return {
    attributes: groups.flatMap((group) =>
      source.entry(group)?.kind === "group" ? source.describe(group).attributes : [],
    ),
  };
}

const isOdim = (source: Source, { path }: Dataset): boolean =>
  /^\/dataset\d+\/data\d+\/data$/.test(path) && /^ODIM/i.test(textOf(source.describe(ROOT), "Conventions") ?? "");

const ODIM_NAMES = {
  gain: "scale_factor",
  offset: "add_offset",
  nodata: "_FillValue",
  undetect: "missing_value",
  quantity: "long_name",
};
const ODIM_UNITS: [RegExp, string][] = [
  [/^(DBZ[HV]?|T[HV])$/, "dBZ"],
  [/^ZDR$/, "dB"],
  [/^[VW]RAD/, "m/s"],
  [/^PHIDP$/, "degrees"],
  [/^RATE$/, "mm/h"],
];

/** An ODIM array with its packing and its name, under CF's names for them. */
export function withOdimMeaning(source: Source, dataset: Dataset): Dataset {
  if (!isOdim(source, dataset)) return dataset;
  const what = odimAttributes(source, dataset.path, "what");
  const renamed = Object.entries(ODIM_NAMES).flatMap(([own, name]) => {
    const found = attribute(what, own);
    return found ? [{ ...found, name }] : [];
  });
  const units = ODIM_UNITS.filter(([pattern]) => pattern.test(textOf(what, "quantity") ?? "")).map(
    ([, text]): Attribute => ({ name: "units", type: { class: "string" }, values: [text] }),
  );
  return { ...dataset, attributes: [...dataset.attributes, ...renamed, ...units] };
}

function applyOdim(field: Field, { source, dataset }: Neighbours): void {
  const where = odimAttributes(source, dataset.path, "where");
  const [step, elevation] = [numberOf(where, "rscale"), numberOf(where, "elangle")];
  if (!step || elevation === undefined) return;
  const [rays, gates] = field.shape;
  const start = 1000 * (numberOf(where, "rstart") ?? 0);
  const turned = numberOf(odimAttributes(source, dataset.path, "how"), "astart") ?? 0;
  const angle = spanCoordinate("azimuth", 0, rays, [turned + 180 / rays, turned + 360 - 180 / rays], "degrees");
  field.dims[0].coordinate = angle;
  field.dims[1].coordinate = spanCoordinate("range", 1, gates, [start + step / 2, start + step * (gates - 0.5)], "m");
  Object.assign(field, {
    name: field.title,
    image: undefined,
    sweeps: [{ rays: whole(rays), label: `elevation ${elevation}°`, angle, compass: true }],
  });
}

function applyCfRadial(field: Field, neighbours: Neighbours): void {
  if (!/^range$/i.test(field.dims[1].coordinate?.name ?? "")) return;
  const [azimuth, elevation] = ["azimuth", "elevation"].map((name) =>
    neighbours.coordinate(neighbours.find(name), [0]),
  );
  if (!azimuth) return;
  const listed = (...names: string[]): Datum[] => {
    const dataset = names.map((name) => neighbours.find(name)).find(Boolean);
    if (!dataset?.shape || dataset.shape.length > 2 || (dataset.shape[0] ?? 1) > MAX_SWEEPS) return [];
    const picks = dataset.shape.map((size) => pickRange(whole(size)));
    return unlessFaulty(() => [...pickedData(new Variable(neighbours.source, dataset), picks).slabs].flat()) ?? [];
  };
  const [starts, ends, modes, fixed] = [
    listed("sweep_start_ray_index"),
    listed("sweep_end_ray_index"),
    listed("sweep_mode"),
    listed("fixed_angle", "sweep_fixed_angle"),
  ];
  const [rays] = field.shape;
  field.sweeps = (starts.length ? starts : [0]).map((first, i) => {
    const start = Math.max(0, Math.min(rays - 1, Number(first) || 0));
    const end = Math.max(start, Math.min(rays - 1, Number(ends[i] ?? rays) || 0));
    const upright = elevation && /rhi|elevation/i.test(String(modes[i] ?? ""));
    const label =
      typeof fixed[i] === "number"
        ? `${upright ? "azimuth" : "elevation"} ${Number(fixed[i].toFixed(2))}°`
        : `sweep ${i}`;
    return {
      rays: { start, count: end - start + 1, step: 1 },
      label,
      angle: { units: "degrees", ...(upright ? elevation : azimuth) },
      compass: !upright,
    };
  });
}

export function applyRadar(field: Field, neighbours: Neighbours): void {
  if (!field.numeric || field.shape.length !== 2 || field.shape.includes(0)) return;
  if (isOdim(neighbours.source, neighbours.dataset)) applyOdim(field, neighbours);
  else applyCfRadial(field, neighbours);
}
