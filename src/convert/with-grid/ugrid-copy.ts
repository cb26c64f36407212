// A mesh of any convention as UGRID, over the dimensions that the data has for it.

import type { Extent, Site } from "../../conventions/grid-file/site.ts";
import type { MeshLayout } from "../../conventions/mesh/layout.ts";
import { integer } from "../../model/data-type.ts";
import { madeDataset } from "../../model/made-datasets.ts";
import { baseName } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import type { MeshLocation, StatedMesh } from "../../model/topology.ts";
import { addArray, addPositions, type Home, integerAttribute, newDimension, textAttributes } from "./restated-site.ts";

interface Use {
  site: Site;
  dimension: Extent;
  mesh: StatedMesh;
  /** The names of the values' positions. */
  centres: string[];
}

export class UgridCopy {
  private readonly uses = new Map<MeshLocation, Use>();
  private readonly path: string;
  readonly name: string;

  constructor(
    private readonly home: Home,
    readonly layout: MeshLayout,
  ) {
    this.path = home.freePath(layout.convention === "UGRID" ? baseName(layout.statedBy) : "mesh");
    this.name = baseName(this.path);
  }

  /** Each location has one dimension. */
  has(location: MeshLocation): boolean {
    return this.uses.has(location);
  }

  /** Returns the names of the values' positions. */
  use(location: MeshLocation, site: Site, dimension: Extent, mesh: StatedMesh): string[] {
    const isPlaced = location !== "node" && !this.layout.mapping;
    const centres =
      location === "node" ? this.addNodes(mesh, dimension) : isPlaced ? addPositions(this.home, site, [dimension]) : [];
    this.uses.set(location, { site, dimension, mesh, centres });
    return centres;
  }

  /** Call once all its uses are known. */
  finish(): void {
    const { home, name, uses } = this;
    const { mesh } = uses.get("edge") ?? [...uses.values()][0];
    const faces = mesh.faces ?? [...uses.values()].find((use) => use.mesh.faces)?.mesh.faces;
    const nodeDimension = uses.get("node")?.dimension ?? newDimension(home, `n${name}_node`, mesh.x.length);
    const nodes = uses.get("node")?.centres ?? this.addNodes(mesh, nodeDimension);
    const attributes = [
      ...textAttributes({ cf_role: "mesh_topology", node_coordinates: nodes.join(" ") }),
      integerAttribute("topology_dimension", faces ? 2 : 1),
      ...(faces ? this.addTable("face", faces.nodes, faces.width) : []),
      ...(mesh.edges ? this.addTable("edge", mesh.edges, 2) : []),
    ];
    home.add(madeDataset(this.path, [], { type: integer(4), attributes }, async () => Int32Array.of(0)));
  }

  private addNodes({ x, y }: StatedMesh, dimension: Extent): string[] {
    const { geographic, axes } = this.layout;
    return [x, y].map((values, axis) => {
      const texts = geographic
        ? { standard_name: axis ? "latitude" : "longitude", units: axis ? "degrees_north" : "degrees_east" }
        : { long_name: axes?.[axis].title, units: axes?.[axis].units, axis: "XY"[axis] };
      return addArray(this.home, `${this.name}_node_${"xy"[axis]}`, [dimension], values, textAttributes(texts));
    });
  }

  /** Returns what the mesh says of it. */
  private addTable(location: MeshLocation, nodes: Int32Array, width: number): Attribute[] {
    const { home, name } = this;
    const use = this.uses.get(location);
    const rows = use?.dimension ?? newDimension(home, `n${name}_${location}`, nodes.length / width);
    const role = `${location}_node_connectivity`;
    const table = addArray(
      home,
      `${name}_${location}_nodes`,
      [rows, newDimension(home, `nMax${name}_${location}_nodes`, width)],
      nodes,
      [
        ...textAttributes({ cf_role: role }),
        integerAttribute("start_index", 0),
        ...(nodes.includes(-1) ? [integerAttribute("_FillValue", -1)] : []),
      ],
    );
    return textAttributes({
      [role]: table,
      [`${location}_dimension`]: rows.name,
      [`${location}_coordinates`]: use?.centres.join(" "),
    });
  }
}
