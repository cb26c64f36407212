import { reason } from "../../model/note.ts";
import type { Finding } from "../core/findings.ts";
import { countOf, type MeshLayout, type MeshPlace } from "./layout.ts";

/** Puts a field's values along `dims` at a place on a mesh, which may be that of another file. */
export function onMesh(layout: MeshLayout, place: MeshPlace, dims: number[]): Finding[] {
  const { convention, statedBy, mapping, geographic, network, axes } = layout;
  const { location, noun, subset } = place;
  const key = [statedBy, location, subset, mapping].filter(Boolean).join(" ");
  const topology = { location, dims, geographic, key, statedBy, noun, network, axes };
  const count = countOf(place).toLocaleString("en-US");
  return [
    { facts: { topology, readMesh: place.read, healpix: undefined, unplaced: undefined } },
    reason(`mesh: values on ${count} ${location}s of ${statedBy}, by ${convention}`),
    ...layout.notes,
    ...(place.notes ?? []),
  ];
}
