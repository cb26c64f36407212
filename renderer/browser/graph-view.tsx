import { ArrowUpLeft, Focus, ZoomIn, ZoomOut } from "lucide-react";
import { type KeyboardEvent, type ReactElement, useCallback, useEffect, useLayoutEffect, useMemo, useRef } from "react";
import { coordinatePaths } from "../../src/model/field.ts";
import { baseName, parentPath, ROOT } from "../../src/model/path.ts";
import type { Entry } from "../../src/model/source.ts";
import type { Point } from "../../src/plot/drawing/marks.ts";
import {
  edgeMarks,
  fitGraph,
  LEGEND_HEIGHT,
  legendMarks,
  linkMarks,
  type Relation,
  relationMarks,
} from "../../src/plot/graph/graph-marks.ts";
import { type GraphNode, layOutGraph, neighbourOf } from "../../src/plot/graph/layout.ts";
import { PAGE_SIZE } from "../../src/plot/graph/outline.ts";
import { useAnswer, usePen, useSize } from "../controls/hooks.ts";
import { Button, IconButton } from "../controls/parts.tsx";
import { Marks, SHEET_STYLE, Sheet } from "../drawing/marks.tsx";
import { FIT_GRAPH_EVENT } from "../state/commands.ts";
import { expand, fileById, showOnly, toggle } from "../state/files.ts";
import { type FileState, setState, useApp } from "../state/store.ts";
import { select } from "../state/views.ts";
import { GraphNodeView, type NodeAction } from "./graph-node.tsx";
import { type Placement, useGraphZoom } from "./use-graph-zoom.ts";

/** A graph opens no smaller than this, so that it can be read; Fit shows all of it. */
const OPENING_MIN_SCALE = 0.6;
/** With more link arrows than this, only the selected node's are drawn. */
const MAX_STANDING_LINKS = 8;
const ZOOM_STEP = 1.3;
const DIRECTIONS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Where each graph was left, so that it is found there again after a look at a plot. */
const placements = new Map<string, Placement>();

function act(file: number, { path, style, expanded }: GraphNode, action: NodeAction): void {
  const node = { file, path };
  if (style === "more") void expand(node, (fileById(file)?.outline.expanded.get(path) ?? 0) + PAGE_SIZE);
  else if (action === "toggle") toggle(node);
  else if (action === "isolate") void showOnly(node);
  else void select(node).then(() => (expanded === false ? expand(node) : undefined));
}

export function GraphView({ file }: { file: FileState }): ReactElement {
  const { id, outline, graphRoot } = file;
  const [holder, svg, content] = [useRef<HTMLDivElement>(null), useRef<SVGSVGElement>(null), useRef<SVGGElement>(null)];
  const size = useSize(holder);
  useEffect(() => size && setState({ stageSize: size }), [size]);
  const pen = usePen();
  const selectedPath = useApp(({ selection }) => selection?.path);
  const layout = useMemo(
    () =>
      layOutGraph(
        pen,
        outline,
        outline.entries.get(graphRoot) as Entry,
        baseName(graphRoot) || file.name,
        selectedPath,
      ),
    [pen, outline, graphRoot, file.name, selectedPath],
  );
  const selected = layout.nodes.find(({ path, style }) => path === selectedPath && style !== "more");
  const key = `${id}:${graphRoot}`;
  const zoom = useGraphZoom(
    svg,
    content,
    useCallback((placement) => void placements.set(key, placement), [key]),
  );

  // The node that was opened or closed stays under the pointer while the graph changes around it.
  const anchor = useRef<GraphNode>(undefined);
  const placed = useRef("");
  const revealed = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (!size) return;
    const before = anchor.current;
    const after = layout.nodes.find(({ path, style }) => path === before?.path && style !== "more");
    if (placed.current !== key)
      zoom.set(placements.get(key) ?? fitGraph(layout, size.width, size.height, OPENING_MIN_SCALE));
    else if (before && after) zoom.set(zoom.current().translate(before.x - after.x, before.y - after.y));
    anchor.current = placed.current === key ? after : undefined;
    placed.current = key;
    if (selected && revealed.current !== selected.path) zoom.reveal(selected);
    revealed.current = selected?.path;
  }, [layout, size, key, zoom, selected]);
  useEffect(() => {
    const fit = (): void => size && zoom.set(fitGraph(layout, size.width, size.height));
    window.addEventListener(FIT_GRAPH_EVENT, fit);
    return () => window.removeEventListener(FIT_GRAPH_EVENT, fit);
  }, [layout, size, zoom]);

  const onAction = useCallback(
    (node: GraphNode, action: NodeAction) => {
      anchor.current = node.style === "more" ? undefined : node;
      act(id, node, action);
    },
    [id],
  );

  const keyDown = (event: KeyboardEvent): void => {
    const from = selected ?? layout.nodes[0];
    const next = DIRECTIONS[event.key] && neighbourOf(layout, from, DIRECTIONS[event.key]);
    if (next) {
      anchor.current = undefined;
      void (next.style === "more" ? act(id, next, "activate") : select({ file: id, path: next.path }, true));
    } else if (event.key === "Enter" || event.key === " ")
      onAction(from, from.expanded === undefined ? "activate" : "toggle");
    else if (["+", "=", "-"].includes(event.key)) zoom.scaleBy(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
    else return;
    event.preventDefault();
  };

  const { result: field } = useAnswer(
    id,
    "field",
    selected?.entry?.kind === "dataset" ? { path: selected.path, raw: false } : undefined,
  );
  const coordinates = layout.nodes.filter(
    ({ path, style }) => style !== "more" && field && coordinatePaths(field).includes(path),
  );
  const allLinks = useMemo(() => linkMarks(pen, layout), [pen, layout]);
  const links =
    allLinks.length <= 2 * MAX_STANDING_LINKS ? allLinks : linkMarks(pen, layout, (node) => node === selected);
  const relations: Relation[] = [
    ...(links.length ? ["link" as const] : []),
    ...(coordinates.length ? ["coordinate" as const] : []),
  ];
  const edges = useMemo(() => edgeMarks(pen, layout), [pen, layout]);

  return (
    <div ref={holder} className="graph">
      <svg
        ref={svg}
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: the drawing is a tree, walked by keys
        role="tree"
        aria-label="Structure graph"
        tabIndex={0}
        aria-activedescendant={selected && `node-${layout.nodes.indexOf(selected)}`}
        onKeyDown={keyDown}
        {...SHEET_STYLE}
      >
        <g ref={content}>
          <Marks marks={edges} />
          {layout.nodes.map((node, i) => (
            <GraphNodeView
              key={node.style === "more" ? `more:${node.path}` : node.path}
              id={`node-${i}`}
              file={id}
              {...{ pen, node, onAction }}
              selected={node === selected}
            />
          ))}
          <g className="relations">
            <Marks
              marks={[
                ...links,
                ...coordinates.flatMap((node) => (selected ? relationMarks(pen, selected, node, "coordinate") : [])),
              ]}
            />
          </g>
        </g>
      </svg>
      <div className="graph-tools">
        {graphRoot !== ROOT && (
          <Button onClick={() => showOnly({ file: id, path: parentPath(graphRoot) })}>
            <ArrowUpLeft size={14} aria-hidden /> Up to {baseName(parentPath(graphRoot)) || "the whole file"}
          </Button>
        )}
        {selected?.expanded !== undefined && selected.path !== graphRoot && (
          <Button onClick={() => showOnly({ file: id, path: selected.path })}>
            <Focus size={14} aria-hidden /> Show only this group
          </Button>
        )}
      </div>
      <div className="graph-legend">
        {size && (
          <Sheet width={size.width - 72} height={LEGEND_HEIGHT} label="Legend">
            <Marks marks={legendMarks(pen, layout, relations, [14, LEGEND_HEIGHT / 2])} />
          </Sheet>
        )}
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => zoom.scaleBy(1 / ZOOM_STEP)} />
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoom.scaleBy(ZOOM_STEP)} />
      </div>
    </div>
  );
}
