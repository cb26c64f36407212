// A mesh whose faces and edges are lists of its nodes, whichever convention names the arrays.

import { DataError, unlessFaulty } from "../../model/errors.ts";
import type { Positions } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { Dataset } from "../../model/source.ts";
import type { MeshLocation, StatedMesh } from "../../model/topology.ts";
import { rememberedRead } from "../variable/remembered.ts";
import { checkedAgainst } from "./centre-check.ts";
import { edgesBetweenFaces, edgesRoundFaces, sortedEdges } from "./derived-edges.ts";
import { type IndexTable, readIndices, rowsOf } from "./index-table.ts";
import type { MeshDimension, MeshLayout, MeshPlace } from "./layout.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { areBlank, frameOf, type Points } from "./points.ts";

type Faces = NonNullable<StatedMesh["faces"]>;

/** Faces that are not stored as a table. */
export interface FaceList {
  dataset: Dataset;
  rows: MeshDimension;
  read(nodeCount: number): Promise<Pick<StatedMesh, "faces" | "valueIndices" | "notes">>;
}

export interface LinkedMesh {
  convention: string;
  /** Where that is not the faces' dataset. */
  statedBy?: string;
  nodes: Points;
  nodeDim: MeshDimension;
  faces?: IndexTable | FaceList;
  edges?: IndexTable;
  /** Without `edges`, either of these tells which edge is which. */
  faceEdges?: IndexTable & { edgeDim?: MeshDimension };
  edgeFaces?: IndexTable;
  centres?: { face?: () => Promise<Points> | undefined; edge?: () => Promise<Points> | undefined };
  nouns?: Partial<Record<MeshLocation, string>>;
  /** Others that the mesh needs. */
  datasets?: (Dataset | undefined)[];
  notes?: Note[];
  /** A last change to what was read. */
  finish?(mesh: StatedMesh, location: MeshLocation): Promise<StatedMesh>;
}

const joined = (mesh: StatedMesh, more: Partial<StatedMesh>): StatedMesh => ({
  ...mesh,
  ...more,
  notes: [...(mesh.notes ?? []), ...(more.notes ?? [])],
});

const faceDimOf = (faces: IndexTable | FaceList): MeshDimension => ("rows" in faces ? faces.rows : rowsOf(faces));

class LinkedLayout {
  constructor(
    private readonly group: MeshGroup,
    private readonly mesh: LinkedMesh,
  ) {}

  places(): MeshPlace[] {
    const { faces, nodeDim, edges, edgeFaces, faceEdges } = this.mesh;
    const edgeTable = edges ?? (faces && edgeFaces);
    const edgeDim = edgeTable ? rowsOf(edgeTable) : faces && faceEdges?.edgeDim;
    return [
      ...(faces ? [this.place("face", faceDimOf(faces))] : []),
      this.place("node", nodeDim),
      ...(edgeDim ? [this.place("edge", edgeDim)] : []),
    ];
  }

  async unlistedEdges(): Promise<MeshPlace> {
    const { faces, faceEdges } = this.mesh;
    const path = faces?.dataset.path;
    const count = async (): Promise<number> =>
      sortedEdges(this.facesIn(await this.readFaces()), this.mesh.nodeDim.size).length / 2;
    const size = await rememberedRead(this.group.source, `edges of ${path}`, count);
    const doubt = warning(
      `mesh: no variable lists the edges of ${path}; they are taken in the order of their nodes, as UXarray numbers them`,
    );
    return { ...this.place("edge", { size }), notes: faceEdges ? [] : [doubt] };
  }

  private place(location: MeshLocation, dim: MeshDimension): MeshPlace {
    const { faces, edges, finish } = this.mesh;
    const table = { face: faces, edge: !finish && edges, node: undefined }[location];
    return {
      location,
      survivesCuts: Boolean(table && "rowDim" in table),
      dims: [dim],
      noun: this.mesh.nouns?.[location],
      positions: () => this.positions(location, dim),
      read: () => this.read(location, dim),
    };
  }

  private async positions(location: MeshLocation, { size }: MeshDimension): Promise<Positions | undefined> {
    const { nodes, centres } = this.mesh;
    const points = location === "node" ? nodes : await unlessFaulty(async () => centres?.[location]?.());
    const fits = points?.geographic === nodes.geographic && String(points.coordinates[0].shape) === String(size);
    if (!fits || points.mapping || points.areIndirect) return undefined;
    const addresses = points.coordinates.map(({ path, index }) => ({ path, index }));
    return size > 1 && (await areBlank(this.group, addresses)) ? undefined : points.coordinates;
  }

  private async read(location: MeshLocation, dim: MeshDimension): Promise<StatedMesh> {
    const { nodes, faces, finish } = this.mesh;
    const cells = await this.readFaces();
    // Only the faces' own values follow their parts.
    if (location !== "face") cells.valueIndices = undefined;
    const edges = location === "edge" || !faces ? await this.readEdges(cells, dim.size) : {};
    // Nodes have no centres, but those of the faces show whether they are joined rightly.
    const [checked, along] =
      location === "node" && faces && "rowDim" in faces ? (["face", rowsOf(faces)] as const) : [location, dim];
    const centres = checked === "node" ? undefined : await this.positions(checked, along);
    const mesh = await checkedAgainst(this.group, centres, joined(joined(await nodes.read(), cells), edges), checked);
    return finish ? finish(mesh, location) : mesh;
  }

  private async readFaces(): Promise<Partial<StatedMesh>> {
    const { faces, nodeDim } = this.mesh;
    if (!faces) return {};
    if ("rows" in faces) return faces.read(nodeDim.size);
    const target = { count: nodeDim.size, noun: "node", least: 3 };
    const { indices, width, notes } = await readIndices(this.group.source, faces, target);
    return { faces: { nodes: indices, width }, notes };
  }

  private facesIn({ faces }: Partial<StatedMesh>): Faces {
    if (!faces) throw new DataError(`${this.mesh.statedBy} has neither faces nor edges`);
    return faces;
  }

  private async readEdges(cells: Partial<StatedMesh>, count: number): Promise<Partial<StatedMesh>> {
    const { source } = this.group;
    const { edges, faceEdges, edgeFaces, nodeDim } = this.mesh;
    if (edges) {
      const { indices, width, notes } = await readIndices(source, edges, {
        count: nodeDim.size,
        noun: "node",
        least: 2,
      });
      if (width !== 2) throw new DataError(`${edges.dataset.path} has ${width} nodes for each edge`);
      return { edges: indices, notes };
    }
    const faces = this.facesIn(cells);
    if (faceEdges) return edgesRoundFaces(source, faces, faceEdges, count);
    if (edgeFaces) return edgesBetweenFaces(source, faces, edgeFaces);
    return { edges: sortedEdges(faces, nodeDim.size) };
  }
}

export function linkedLayout(group: MeshGroup, mesh: LinkedMesh): MeshLayout {
  const { convention, nodes, faces, edges, faceEdges, edgeFaces } = mesh;
  const layout = new LinkedLayout(group, mesh);
  const places = layout.places();
  const cells = (faces ?? edges)?.dataset.path ?? "";
  const tables = [faces, edges, faceEdges, edgeFaces].flatMap((table) =>
    table ? [table.dataset, "lengths" in table ? table.lengths : undefined] : [],
  );
  const nodePaths = [...new Set(nodes.coordinates.map(({ path }) => path))];
  const datasets = [...tables, ...(mesh.datasets ?? [])].flatMap((dataset) => dataset?.path ?? []);
  return {
    convention,
    statedBy: mesh.statedBy ?? cells,
    ...frameOf(nodes),
    network: !faces || undefined,
    datasets: [...datasets, ...nodePaths, ...(nodes.mapping?.startsWith("/") ? [nodes.mapping] : [])],
    places,
    unlistedEdges: places.some(({ location }) => location === "edge") ? undefined : () => layout.unlistedEdges(),
    notes: [
      reason(`mesh: the ${faces ? "faces" : "edges"} of ${cells} join the nodes at ${nodePaths.join(" and ")}`),
      ...nodes.notes,
      ...(mesh.notes ?? []),
    ],
  };
}
