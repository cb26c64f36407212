import type { Noted } from "./note.ts";
import type { FloatArray } from "./values.ts";

export type MeshLocation = "face" | "edge" | "node";

/** Says that a field lies on a mesh whose cells the file states. It is small; `StatedMesh` has the arrays. */
export interface Topology {
  /** What each value belongs to. */
  location: MeshLocation;
  /** The field's dimensions that count the values, in stored order. There are several for tiles and for elements. */
  dims: number[];
  /** Its x and y are longitudes and latitudes. */
  geographic: boolean;
  /** Fields of one file with the same key have the same `StatedMesh`. */
  key: string;
  /** For messages: the variable that states the cells. */
  statedBy: string;
  /** What the readout calls one of the values' places, where the file has a word of its own, such as "element". */
  noun?: string;
  /** The datasets that state the mesh, which must come along with the field. */
  datasets?: string[];
  /** Where those are cut along `dims` as the field is, they state the mesh of that slice. */
  survivesCuts?: boolean;
  /** It has edges and no faces. */
  network?: boolean;
  /** For a mesh in a plane: what its x and y measure. */
  axes?: [x: MeshAxis, y: MeshAxis];
}

interface MeshAxis {
  name: string;
  title: string;
  units?: string;
}

/** A mesh as a file states it, checked, with every index from 0. Its notes say what only the arrays showed. */
export interface StatedMesh extends Noted {
  /** Of the nodes: degrees, or the plane's units. NaN for a node without a position, whose cells are left out. */
  x: FloatArray;
  y: FloatArray;
  /** Each face's nodes in order round it, either way, in rows of `width`. -1 pads a row's end, or fills a row that is left out. */
  faces?: { nodes: Int32Array; width: number };
  /** Two nodes for each edge, or -1 twice for one that is left out. Needed only for values on edges and for networks. */
  edges?: Int32Array;
  /**
   * For each face, edge or node, whichever holds the values, the flat index of its value over `Topology.dims`, or -1.
   * Absent where that is its own index.
   */
  valueIndices?: Int32Array;
  /** Nodes are stored once for each face that has them, as CF's bounds are, so neighbours are known only by position. */
  repeatsNodes?: boolean;
  /** Edges are straight in longitude and latitude, as a reduced Gaussian grid's are, and not great circles. */
  alongGraticule?: boolean;
}

/** The values lie on edges, or on the nodes of a network, and so fill no area. */
export const liesOnEdges = ({ location, network }: Topology): boolean => location === "edge" || Boolean(network);
