import { type MouseEvent, memo, type ReactElement, useMemo, useRef } from "react";
import type { Pen } from "../../src/plot/drawing/marks.ts";
import { nodeMarks, toggleMarks } from "../../src/plot/graph/graph-marks.ts";
import type { GraphNode } from "../../src/plot/graph/layout.ts";
import { previewMarks } from "../../src/plot/graph/preview.ts";
import { Marks } from "../drawing/marks.tsx";
import { usePreview } from "./use-preview.ts";

export type NodeAction = "activate" | "toggle" | "isolate";

interface Props {
  file: number;
  pen: Pen;
  node: GraphNode;
  id: string;
  selected: boolean;
  onAction(node: GraphNode, action: NodeAction): void;
}

export const GraphNodeView = memo(({ file, pen, node, id, selected, onAction }: Props): ReactElement => {
  const element = useRef<SVGGElement>(null);
  const preview = usePreview(element, file, node);
  const picture = useMemo(() => preview && previewMarks(pen, preview), [pen, preview]);
  const click = ({ target, detail }: MouseEvent): void => {
    const onToggle = (target as Element).closest(".toggle");
    onAction(node, onToggle ? "toggle" : detail === 2 && node.expanded !== undefined ? "isolate" : "activate");
  };
  return (
    <g
      ref={element}
      id={id}
      data-previewed={picture?.length ? true : undefined}
      className="node"
      role="treeitem"
      aria-selected={selected}
      aria-expanded={node.expanded}
      data-path={node.style === "more" ? undefined : node.path}
      onClick={click}
    >
      <title>
        {[node.path, node.detail, node.entry?.kind === "broken" ? node.entry.error : "", node.change]
          .filter(Boolean)
          .join("\n")}
      </title>
      <Marks marks={nodeMarks(pen, node, selected, picture)} />
      <g className="toggle">
        <Marks marks={toggleMarks(pen, node)} />
      </g>
    </g>
  );
});
