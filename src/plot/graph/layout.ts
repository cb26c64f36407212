import { least } from "d3-array";
import type { Change } from "../../model/comparison.ts";
import { typeName } from "../../model/data-type.ts";
import type { Entry } from "../../model/source.ts";
import { formatShape, plural } from "../../model/text.ts";
import type { Pen, Point, Rect, Size } from "../drawing/marks.ts";
import type { Outline } from "./outline.ts";

export const NODE = { height: 42, glyph: 42, padding: 12, nameSize: 13, detailSize: 11, toggle: 14 };
const WIDTH_LIMITS = [116, 250];
const ROW_GAP = 8;
const COLUMN_GAP = 44;
const LANE = 14;
/** Up to this many leaves stand in one column; more are packed to about the stage's proportions. */
const MAX_SINGLE_COLUMN = 12;

export type NodeStyle = "group" | "dataset" | "type" | "link" | "broken" | "more";

export interface GraphNode extends Rect {
  /** For a "more" node, the group whose members it stands for. */
  path: string;
  style: NodeStyle;
  entry?: Entry;
  name: string;
  detail: string;
  /** Undefined for a node that cannot be opened. */
  expanded?: boolean;
  change?: Change;
}

export interface GraphLayout extends Size {
  nodes: GraphNode[];
  /** Right-angled paths from a group to each member. */
  edges: Point[][];
}

export function styleOf({ kind, link }: Entry): NodeStyle {
  return link && kind !== "broken" ? "link" : kind;
}

export function detailOf(entry: Entry, members: number | undefined): string {
  const { link } = entry;
  if (link) return `→ ${link.file ? `${link.file}:` : ""}${link.target}`;
  if (entry.kind === "dataset") return `${formatShape(entry.shape)} · ${typeName(entry.type)}`;
  if (entry.kind === "group") return members === undefined ? "group" : plural(members, "item");
  return entry.kind === "type" ? `type · ${typeName(entry.type)}` : "cannot be opened";
}

function shifted({ nodes, edges, width, height }: GraphLayout, dx: number, dy: number): GraphLayout {
  return {
    nodes: nodes.map((node) => ({ ...node, x: node.x + dx, y: node.y + dy })),
    edges: edges.map((edge) => edge.map(([x, y]) => [x + dx, y + dy])),
    width,
    height,
  };
}

const inlet = ({ x, y, height }: Rect): Point => [x, y + height / 2];

class GraphBuilder {
  constructor(
    private readonly pen: Pen,
    private readonly outline: Outline,
    private readonly selected: string,
  ) {}

  node(path: string, name: string, style: NodeStyle, detail: string, entry?: Entry): GraphNode {
    const { measure } = this.pen;
    const expanded = entry?.kind === "group" ? this.outline.expanded.has(path) : undefined;
    const text = Math.max(measure(name, NODE.nameSize, true), measure(detail, NODE.detailSize));
    const wanted = Math.ceil(NODE.glyph + text + NODE.padding + (expanded === undefined ? 0 : NODE.toggle / 2));
    const width = Math.max(WIDTH_LIMITS[0], Math.min(WIDTH_LIMITS[1], wanted));
    return {
      path,
      name,
      style,
      detail,
      entry,
      expanded,
      change: entry && this.outline.changes?.get(path),
      x: 0,
      y: 0,
      width,
      height: NODE.height,
    };
  }

  entryNode(entry: Entry, name = entry.name): GraphNode {
    return this.node(
      entry.path,
      name,
      styleOf(entry),
      detailOf(entry, this.outline.children.get(entry.path)?.length),
      entry,
    );
  }

  /** A node with all that hangs from it to its right. The node is first in the list. */
  subtree(node: GraphNode): GraphLayout {
    const members = this.members(node);
    if (!members.length) return { nodes: [node], edges: [], width: node.width, height: node.height };
    const isBranch = (member: GraphNode): boolean => member.expanded === true;
    const branchWidth = Math.max(...members.filter(isBranch).map(({ width }) => width));
    const leaves = members.filter((member) => !isBranch(member));
    const trunk = node.width + COLUMN_GAP / 2;
    const left = node.width + COLUMN_GAP;
    const parts: GraphLayout[] = [];
    const taps: Point[][] = [];
    let top = 0;
    const stack = (part: GraphLayout): GraphLayout => {
      const placed = shifted(part, left, top);
      parts.push(placed);
      top += part.height + ROW_GAP * (part.nodes.length > 1 ? 2 : 1);
      return placed;
    };
    const addBranch = (member: GraphNode): void =>
      void taps.push([inlet(stack(this.subtree({ ...member, width: branchWidth })).nodes[0])]);
    if (leaves.length <= MAX_SINGLE_COLUMN) {
      const width = Math.max(...leaves.map((leaf) => leaf.width));
      for (const member of members) {
        if (isBranch(member)) addBranch(member);
        else
          taps.push([inlet(stack({ nodes: [{ ...member, width }], edges: [], width, height: NODE.height }).nodes[0])]);
      }
    } else {
      for (const member of members.filter(isBranch)) addBranch(member);
      const lane = top + LANE / 2;
      for (const leaf of stack(this.packed(leaves)).nodes) {
        const [x, y] = inlet(leaf);
        taps.push(
          x === left
            ? [[x, y]]
            : [
                [x - LANE, lane],
                [x - LANE, y],
                [x, y],
              ],
        );
      }
    }
    const ys = taps.map(([[, y]]) => y);
    const y = Math.round((Math.min(...ys) + Math.max(...ys)) / 2);
    const edges = taps.map((tap): Point[] => [[node.width, y], [trunk, y], [trunk, tap[0][1]], ...tap]);
    const nodes = [{ ...node, y: y - NODE.height / 2 }, ...parts.flatMap((part) => part.nodes)];
    return {
      nodes,
      edges: [...edges, ...parts.flatMap((part) => part.edges)],
      width: left + Math.max(...parts.map((part) => part.width)),
      height: nodes.reduce((bottom, { y, height }) => Math.max(bottom, y + height), 0),
    };
  }

  private members({ path }: GraphNode): GraphNode[] {
    const { expanded, children, entries } = this.outline;
    const all = expanded.has(path) ? (children.get(path) ?? []) : [];
    const count = expanded.get(path) ?? 0;
    const leadsToSelected = (child: string): boolean =>
      child === this.selected || this.selected.startsWith(`${child}/`);
    const shown = all
      .filter((child, i) => i < count || leadsToSelected(child))
      .flatMap((child) => entries.get(child) ?? []);
    const nodes = shown.map((entry) => this.entryNode(entry));
    const rest = all.length - shown.length;
    return rest
      ? [...nodes, this.node(path, `${rest.toLocaleString("en-US")} more`, "more", "show the next ones")]
      : nodes;
  }

  private packed(leaves: GraphNode[]): GraphLayout {
    const rowStep = NODE.height + ROW_GAP;
    const meanWidth = leaves.reduce((total, { width }) => total + width + 2 * LANE, 0) / leaves.length;
    const columns = Math.max(2, Math.round(Math.sqrt((leaves.length * rowStep) / meanWidth)));
    const rows = Math.ceil(leaves.length / columns);
    const nodes: GraphNode[] = [];
    let x = 0;
    for (let first = 0; first < leaves.length; first += rows) {
      const column = leaves.slice(first, first + rows);
      const width = Math.max(...column.map((leaf) => leaf.width));
      nodes.push(...column.map((leaf, row) => ({ ...leaf, x, y: LANE + row * rowStep, width })));
      x += width + 2 * LANE;
    }
    return { nodes, edges: [], width: x - 2 * LANE, height: LANE + rows * rowStep - ROW_GAP };
  }
}

/** A tree that grows to the right, with its top left corner at the origin. It shows `selected` whatever page that is on. */
export function layOutGraph(pen: Pen, outline: Outline, root: Entry, rootName: string, selected = ""): GraphLayout {
  const builder = new GraphBuilder(pen, outline, selected);
  return builder.subtree(builder.entryNode(root, rootName));
}

/** The node that an arrow key leads to: the nearest in that direction, with a preference for straight ahead. */
export function neighbourOf({ nodes }: GraphLayout, from: GraphNode, [dx, dy]: Point): GraphNode | undefined {
  const cost = ({ x, y }: GraphNode): number => {
    const ahead = (x - from.x) * dx + (y - from.y) * dy;
    return ahead > 0
      ? ahead + (dy ? 8 : 1) * Math.abs((x - from.x) * dy + (y - from.y) * dx)
      : Number.POSITIVE_INFINITY;
  };
  return least(
    nodes.filter((node) => Number.isFinite(cost(node))),
    cost,
  );
}
