// The sky models of pyradiosky keep their facts as datasets in /Header.

import { unlessFaulty } from "../../model/errors.ts";
import { baseName, childPath, parentPath } from "../../model/path.ts";
import type { Dataset } from "../../model/source.ts";
import { findDataset } from "../../model/source.ts";
import { type Draft, type Finding, findInTurn } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { frameNamed, frameNotes } from "./healpix-frame.ts";
import { laidOut, listingIn } from "./healpix-layout.ts";

const POSITION_NAMES = [
  ["longitude", ["ra", "lon", "l"]],
  ["latitude", ["dec", "lat", "b"]],
] as const;

const headerOf = ({ group }: Neighbours): string => childPath(parentPath(group), "Header");

const inHeader = (neighbours: Neighbours, ...names: string[]): Dataset | undefined =>
  names.map((name) => findDataset(neighbours.source, `${headerOf(neighbours)}/${name}`)).find(Boolean);

async function scalar(neighbours: Neighbours, ...names: string[]): Promise<string | undefined> {
  const dataset = inHeader(neighbours, ...names);
  if (dataset?.shape?.length !== 0) return undefined;
  const values = await unlessFaulty(async () => neighbours.source.read(dataset.path, []));
  return values && String(values[0]);
}

async function mapFindings(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const header = headerOf(neighbours);
  const ordering = await scalar(neighbours, "hpx_order");
  return laidOut(field, {
    nside: Number(await scalar(neighbours, "nside")),
    // RING was their only order before they named it.
    ordering: ordering ?? "ring",
    listing: listingIn(field, inHeader(neighbours, "hpx_inds")),
    names: [`${header}/nside`, ordering ? `${header}/hpx_order` : "the default of skyh5"],
  });
}

function pointFindings(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  return findInTurn(field, POSITION_NAMES, async (_, [role, names]) => {
    const dataset = inHeader(neighbours, ...names, ...names.map((name) => `skycoord/${name}`));
    const coordinate = await neighbours.coordinate(dataset, [field.shape.length - 1]);
    return coordinate ? [{ auxiliary: { ...coordinate, role } }] : [];
  });
}

/** Undefined for a dataset that is no sky model's. */
export async function skyModelFindings(field: Draft, neighbours: Neighbours): Promise<Finding[] | undefined> {
  const type = baseName(neighbours.group) === "Data" ? await scalar(neighbours, "component_type") : undefined;
  if (!type) return undefined;
  const frame = await scalar(neighbours, "frame", "hpx_frame/frame", "skycoord/frame");
  const findings: Finding[] = [
    // Before sky models named their frame, all were in ICRS.
    { facts: { frame: frameNamed(frame) ?? "equatorial" } },
    ...frameNotes(`the frame in ${headerOf(neighbours)}`, frame),
  ];
  if (field.shape.length === 3) {
    const frequencies = await neighbours.coordinate(inHeader(neighbours, "freq_array"), [1]);
    findings.push({ dim: 0, name: "Stokes" }, { dim: 1, coordinate: frequencies });
  }
  const place = type === "healpix" ? mapFindings : pointFindings;
  return [...findings, ...(await placeOrWarn(() => place(field, neighbours)))];
}
