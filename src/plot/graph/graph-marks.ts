import type { Change } from "../../model/comparison.ts";
import { LabelPlacer } from "../drawing/label-placer.ts";
import {
  type Canvas,
  circlePath,
  fitText,
  type Mark,
  type Pen,
  type Point,
  polyline,
  rectPath,
} from "../drawing/marks.ts";
import type { Picture } from "../figure/picture.ts";
import { type GraphLayout, type GraphNode, NODE, type NodeStyle } from "./layout.ts";

const CORNER = 7;

/** Outlines in a box of 16 by 16. */
export const GLYPHS: Record<NodeStyle, { label: string; d: string; light: string; dark: string }> = {
  group: { label: "Group", d: "M1.5 3.5h4.5l1.5 2h7v7.5h-13Z", light: "#a86a00", dark: "#e3b04b" },
  dataset: { label: "Dataset", d: "M2 2h12v12h-12ZM2 6h12M2 10h12M6 2v12M10 2v12", light: "#2563d9", dark: "#6ea3ff" },
  link: { label: "Link", d: "M3 13.5v-4a3 3 0 0 1 3 -3h7.5M10 3l3.5 3.5l-3.5 3.5", light: "#0b7f6f", dark: "#4cc9b5" },
  type: {
    label: "Named type",
    d: "M8 1.5l6.5 6.5l-6.5 6.5l-6.5 -6.5ZM5.5 6.5h5M8 6.5v4",
    light: "#8746c7",
    dark: "#c297f0",
  },
  broken: { label: "Broken", d: "M8 2l6.5 11.5h-13ZM8 6.5v3M8 11.5v.1", light: "#c5342b", dark: "#ff8a80" },
  more: { label: "More", d: "M2.5 8h1M7.5 8h1M12.5 8h1", light: "#59626e", dark: "#a0a8b4" },
};

export const CHANGE_STYLES: Record<Change, { label: string; sign: string; light: string; dark: string }> = {
  added: { label: "Only in b", sign: "+", light: "#177535", dark: "#5fd283" },
  removed: { label: "Only in a", sign: "−", light: "#b92d25", dark: "#ff8a80" },
  changed: { label: "Changed", sign: "≠", light: "#8a5700", dark: "#e3b04b" },
};

const changeColor = (change: Change, { theme }: Pen): string => CHANGE_STYLES[change][theme.dark ? "dark" : "light"];

/** The sign tells the changes apart where their colours do not. */
function changeBadge(pen: Pen, change: Change, at: Point): Mark {
  const sign: Mark = {
    kind: "text",
    text: CHANGE_STYLES[change].sign,
    at,
    size: 12,
    bold: true,
    color: pen.theme.card,
  };
  return { kind: "group", marks: [{ kind: "path", d: circlePath(at, 7), fill: changeColor(change, pen) }, sign] };
}

function changeMarks(pen: Pen, node: GraphNode, selected: boolean): Mark[] {
  if (!node.change) return [];
  const color = changeColor(node.change, pen);
  return [
    { kind: "path", d: rectPath(node, CORNER), fill: `${color}1f`, stroke: selected ? undefined : color, width: 1.3 },
    changeBadge(pen, node.change, [node.x + node.width - 13, node.y + 3]),
  ];
}

export type Relation = "coordinate" | "link";

export function glyphColor(style: NodeStyle, { theme }: Pen): string {
  return theme.monochrome ? theme.ink : GLYPHS[style][theme.dark ? "dark" : "light"];
}

function glyphMark(pen: Pen, style: NodeStyle, [x, y]: Point): Mark {
  return {
    kind: "group",
    transform: `translate(${x - 8} ${y - 8})`,
    marks: [{ kind: "path", d: GLYPHS[style].d, stroke: glyphColor(style, pen), width: 1.3 }],
  };
}

/** A `preview` takes the glyph's place. */
export function nodeMarks(pen: Pen, node: GraphNode, selected = false, preview: Mark[] = []): Mark[] {
  const { card, rule, accent, ink, muted } = pen.theme;
  const { x, y, width, height, style } = node;
  const room = width - NODE.glyph - NODE.padding + 1;
  const line = (text: string, dy: number, size: number, color: string, bold: boolean): Mark => ({
    kind: "text",
    text: fitText(pen, text, room, size, bold),
    at: [x + NODE.glyph, y + dy],
    size,
    color,
    bold,
    anchor: "start",
  });
  const dash = style === "link" || style === "broken" || style === "more" ? "dashed" : "solid";
  return [
    {
      kind: "path",
      d: rectPath(node, CORNER),
      fill: card,
      stroke: selected ? accent : `${rule}99`,
      width: selected ? 2 : 1,
      dash: selected ? "solid" : dash,
    },
    ...changeMarks(pen, node, selected),
    preview.length
      ? { kind: "group", marks: preview, transform: `translate(${x + 8} ${y + 8})` }
      : glyphMark(pen, style, [x + NODE.glyph / 2, y + height / 2]),
    line(node.name, 14, NODE.nameSize, ink, true),
    line(node.detail, 29.5, NODE.detailSize, muted, false),
  ];
}

/** The plus or minus on a group's right edge. */
export function toggleMarks({ theme }: Pen, { x, y, width, height, expanded }: GraphNode): Mark[] {
  if (expanded === undefined) return [];
  const [cx, cy] = [x + width, y + height / 2];
  return [
    { kind: "path", d: circlePath([cx, cy], NODE.toggle / 2 + 1), fill: theme.card, stroke: theme.rule, width: 1 },
    { kind: "path", d: `M${cx - 3.5} ${cy}h7${expanded ? "" : `M${cx} ${cy - 3.5}v7`}`, stroke: theme.ink, width: 1.3 },
  ];
}

function roundedPath(points: Point[]): string {
  const corners = points.filter(([x, y], i) => i === 0 || x !== points[i - 1][0] || y !== points[i - 1][1]);
  const towards = (from: Point, to: Point): string => {
    const share = Math.min(0.5, CORNER / Math.hypot(to[0] - from[0], to[1] - from[1]));
    return `${from[0] + (to[0] - from[0]) * share} ${from[1] + (to[1] - from[1]) * share}`;
  };
  return corners
    .map((point, i) => {
      if (i === 0 || i === corners.length - 1) return `${i ? "L" : "M"}${point.join(" ")}`;
      return `L${towards(point, corners[i - 1])}Q${point.join(" ")} ${towards(point, corners[i + 1])}`;
    })
    .join("");
}

export function edgeMarks({ theme }: Pen, { edges }: GraphLayout): Mark[] {
  return [{ kind: "path", d: edges.map(roundedPath).join(""), stroke: theme.rule, width: 1 }];
}

/** An arrow that swings out to the right of both nodes. */
export function relationMarks(pen: Pen, from: GraphNode, to: GraphNode, relation: Relation): Mark[] {
  const color = glyphColor(relation === "link" ? "link" : "dataset", pen);
  const outlet = ({ x, y, width, height, expanded }: GraphNode): Point => [
    x + width,
    y + height / 2 + (expanded === undefined ? 0 : 14),
  ];
  const [[x0, y0], [x1, y1]] = [outlet(from), outlet(to)];
  const swing = 28 + Math.min(90, Math.abs(y1 - y0) / 4);
  return [
    {
      kind: "path",
      d: `M${x0} ${y0}C${x0 + swing} ${y0} ${x1 + swing} ${y1} ${x1 + 6} ${y1}`,
      stroke: color,
      width: 1.5,
      dash: relation === "link" ? "dashed" : "solid",
    },
    {
      kind: "path",
      d: polyline(
        [
          [x1 + 1, y1],
          [x1 + 9, y1 - 4],
          [x1 + 9, y1 + 4],
        ],
        true,
      ),
      fill: color,
    },
  ];
}

/** Arrows from links to the nodes that they lead to, and between the names of one object. */
export function linkMarks(pen: Pen, { nodes }: GraphLayout, only?: (node: GraphNode) => boolean): Mark[] {
  const firstNames = new Map<string | undefined, GraphNode>();
  for (const node of nodes.toReversed())
    if (node.entry?.identity && !node.entry.link) firstNames.set(node.entry.identity, node);
  return nodes.flatMap((node) => {
    const target = firstNames.get(node.entry?.identity);
    return target && target !== node && (!only || only(node) || only(target))
      ? relationMarks(pen, node, target, "link")
      : [];
  });
}

export const LEGEND_HEIGHT = 32;

/** A row that names the node styles in use, with its middle line at `y`. */
export function legendMarks(pen: Pen, { nodes }: GraphLayout, relations: Relation[], [left, y]: Point): Mark[] {
  const size = 11;
  const marks: Mark[] = [];
  let x = left;
  const add = (symbol: Mark, text: string): void => {
    marks.push(symbol, { kind: "text", text, at: [x + 23, y], size, color: pen.theme.muted, anchor: "start" });
    x += 23 + pen.measure(text, size) + 16;
  };
  const compared = nodes.some(({ change }) => change);
  for (const change of compared ? (["changed", "removed", "added"] as const) : [])
    add(changeBadge(pen, change, [x + 8, y]), CHANGE_STYLES[change].label);
  for (const style of ["group", "dataset", "link", "type", "broken"] as const)
    if ((style !== "broken" && !compared) || nodes.some((node) => node.style === style))
      add(glyphMark(pen, style, [x + 8, y]), GLYPHS[style].label);
  for (const relation of relations) {
    const link = relation === "link";
    add(
      {
        kind: "path",
        d: `M${x} ${y}h17`,
        stroke: glyphColor(link ? "link" : "dataset", pen),
        width: 1.5,
        dash: link ? "dashed" : "solid",
      },
      link ? "Leads to" : "Has coordinate",
    );
  }
  return marks;
}

/** The scale and shift that centre a graph above its legend, never larger than life. */
export function fitGraph(
  layout: GraphLayout,
  width: number,
  height: number,
  minScale = 0,
): { k: number; x: number; y: number } {
  const [roomX, roomY] = [width - 48, height - LEGEND_HEIGHT - 32];
  // Arrows swing out past the rightmost nodes.
  const wide = layout.width + 50;
  const k = Math.max(minScale, Math.min(1.1, roomX / wide, roomY / layout.height));
  const root = layout.nodes[0];
  const y = layout.height * k <= roomY ? (roomY - layout.height * k) / 2 : roomY / 2 - (root.y + root.height / 2) * k;
  return { k, x: Math.round(24 + Math.max(0, (roomX - wide * k) / 2)), y: Math.round(20 + y) };
}

export function composeGraph(layout: GraphLayout, { pen, width, height, bare }: Canvas): Picture {
  const { k, x, y } = fitGraph(layout, width, height);
  const links = linkMarks(pen, layout);
  const content = [
    ...edgeMarks(pen, layout),
    ...links,
    ...layout.nodes.flatMap((node) => [...nodeMarks(pen, node), ...toggleMarks(pen, node)]),
  ];
  const legend = bare ? [] : legendMarks(pen, layout, links.length ? ["link"] : [], [16, height - LEGEND_HEIGHT / 2]);
  const marks: Mark[] = [{ kind: "group", transform: `translate(${x} ${y}) scale(${k})`, marks: content }, ...legend];
  const placer = new LabelPlacer(pen, { x: 0, y: 0, width, height });
  return {
    width,
    height,
    background: bare ? undefined : pen.theme.background,
    backdrop: [],
    panels: [],
    marks,
    placer,
    notes: [],
  };
}
