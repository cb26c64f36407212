// What a file says of a mesh, short of its arrays.

import type { Positions } from "../../model/field.ts";
import type { Note } from "../../model/note.ts";
import { product } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import type { MeshLocation, StatedMesh, Topology } from "../../model/topology.ts";

export interface MeshDimension {
  name?: string;
  size: number;
}

/** Where on a mesh values can lie. */
export interface MeshPlace extends Pick<Topology, "survivesCuts"> {
  location: MeshLocation;
  /** As the mesh's own file has them. */
  dims: MeshDimension[];
  noun?: string;
  /** The dataset that picks some of the mesh's faces, edges or nodes. */
  subset?: string;
  notes?: Note[];
  /** Of the values, in the mesh's own file. Their `dims` count among the place's. */
  positions?(): Promise<Positions | undefined>;
  read(): Promise<StatedMesh>;
}

export interface MeshLayout extends Pick<Topology, "statedBy" | "geographic" | "network" | "axes"> {
  /** Whose rules it follows, such as "UGRID". */
  convention: string;
  /** The grid mapping that puts it on the Earth. */
  mapping?: string;
  /** All that must be kept for the mesh to be read. */
  datasets: string[];
  /** Faces, then nodes, then edges. */
  places: MeshPlace[];
  /** For a file that lists no edges. It reads the faces to count them, so it is for when no place fits. */
  unlistedEdges?(): Promise<MeshPlace>;
  notes: Note[];
}

export const countOf = ({ dims }: Pick<MeshPlace, "dims">): number => product(dims.map(({ size }) => size));

export const dimensionsOf = ({ shape, dims }: Dataset): MeshDimension[] =>
  (shape ?? []).map((size, dim) => ({ name: dims[dim]?.name, size }));
