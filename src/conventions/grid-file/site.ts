import type { Role } from "../../model/field.ts";
import type { MadeDataset } from "../../model/made-datasets.ts";
import type { Note } from "../../model/note.ts";
import type { Dataset } from "../../model/source.ts";
import type { MeshLayout, MeshPlace } from "../mesh/layout.ts";

export interface Extent {
  name?: string;
  size: number;
}

/** One coordinate of a site: decoded, in degrees if it is an angle, and over the site's dimensions alone. */
export interface Position extends MadeDataset {
  /** As the grid file has it. */
  stored: Dataset;
  role: Role;
  /** The site's dimension that each of its own is. */
  along: number[];
  bounds?: MadeDataset;
}

/** A set of places in a grid file where values can lie: a mesh's faces, say, or a staggered grid's U points. */
export interface Site {
  /** For messages, such as "the faces of /Mesh2". */
  label: string;
  kind: "mesh" | "cells" | "axes";
  dims: Extent[];
  geographic: boolean;
  /** Which of a cell's points it is: a `MeshLocation`, or "centre", "u", "v" or "corner". */
  point?: string;
  positions?: [x: Position, y: Position];
  mesh?: { layout: MeshLayout; place: MeshPlace };
  notes: Note[];
}
