import { useVirtualizer } from "@tanstack/react-virtual";
import { ChevronRight, File, Layers, X } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { baseName, parentPath, ROOT } from "../../src/model/path.ts";
import { styleOf } from "../../src/plot/graph/layout.ts";
import { startDatasetDrag } from "../controls/layer-drag.ts";
import { Glyph } from "../controls/parts.tsx";
import { TreeChange } from "../inspector/differences.tsx";
import { closeFile, collapse, expand, loadEntries, toggle } from "../state/files.ts";
import { addLayer, pictureForLayers } from "../state/layers.ts";
import { keyOf, type NodeRef, useApp } from "../state/store.ts";
import { select } from "../state/views.ts";
import { RowMenu } from "./row-menu.tsx";
import type { Row } from "./rows.ts";

const ROW_HEIGHT = 26;
const INDENT = 14;

const nodeOf = ({ file, path }: Row): NodeRef => ({ file: file.id, path });

function sideText({ entry, match, path }: Row): string {
  if (match && parentPath(path) !== ROOT) return parentPath(path);
  return entry?.kind === "dataset" ? (entry.shape?.join("×") ?? "") : "";
}

interface RowProps {
  row: Row;
  index: number;
  selected: boolean;
  /** The picture that the row's dataset can be added to. */
  picture: NodeRef | undefined;
  onMenu(node: NodeRef, element: Element): void;
}

function TreeRow({ row, index, selected, picture, onMenu }: RowProps): ReactElement {
  const { file, path, depth, entry, expanded } = row;
  const isFile = path === ROOT;
  const name = isFile ? file.name : baseName(path);
  const layerable = entry?.kind === "dataset" && picture !== undefined;
  const click = ({ target, detail }: MouseEvent): void => {
    const part = (target as Element).closest(".twist, .close, .add-layer");
    if (part?.matches(".close")) closeFile(file.id);
    else if (part?.matches(".add-layer")) void addLayer(file.id, { path });
    else if (expanded !== undefined && (part || detail === 2)) toggle(nodeOf(row));
    else void select(nodeOf(row));
  };
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the tree holds the focus and handles the keys for all its rows
    <div
      id={`row-${index}`}
      role="treeitem"
      tabIndex={-1}
      className={isFile ? "row file" : "row"}
      aria-description={sideText(row) || undefined}
      aria-level={depth + 1}
      aria-selected={selected}
      aria-expanded={expanded}
      data-style={entry && styleOf(entry)}
      title={isFile ? file.path : path}
      style={{ top: index * ROW_HEIGHT, paddingLeft: 4 + depth * INDENT }}
      onClick={click}
      draggable={layerable}
      onDragStart={(event) => startDatasetDrag(event, nodeOf(row))}
      onContextMenu={({ currentTarget }) => layerable && onMenu(nodeOf(row), currentTarget)}
    >
      <span className="twist">{expanded !== undefined && <ChevronRight size={14} aria-hidden />}</span>
      {isFile && !file.error ? (
        <File size={15} aria-hidden />
      ) : (
        <Glyph style={file.error ? "broken" : entry ? styleOf(entry) : "more"} />
      )}
      <span className="name">{name}</span>
      <TreeChange file={file} path={path} />
      {layerable && keyOf(picture) !== keyOf(nodeOf(row)) && (
        <span className="add-layer" title={`Add as a layer to ${baseName(picture.path)}`} aria-hidden>
          <Layers size={14} aria-hidden />
        </span>
      )}
      {isFile ? (
        <span className="close" title="Close the file" aria-hidden>
          <X size={14} aria-hidden />
        </span>
      ) : (
        <span className="aside" aria-hidden>
          {sideText(row)}
        </span>
      )}
    </div>
  );
}

/** Only the rows in sight exist, and only their entries are read. */
export function Tree({ rows }: { rows: Row[] }): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const selection = useApp((state) => state.selection);
  const picture = useApp(pictureForLayers);
  const [menu, setMenu] = useState<{ node: NodeRef; element: Element }>();
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
  });
  const visible = virtualizer.getVirtualItems().map(({ index }) => index);
  const current = rows.findIndex(({ file, path }) => file.id === selection?.file && path === selection.path);

  const unread = JSON.stringify(
    visible.flatMap((index) => (rows[index].entry || !rows[index].file.summary ? [] : [nodeOf(rows[index])])),
  );
  useEffect(() => {
    const nodes = JSON.parse(unread) as NodeRef[];
    // A failure shows when the row is selected.
    for (const id of new Set(nodes.map(({ file }) => file)))
      loadEntries(
        id,
        nodes.flatMap(({ file, path }) => (file === id ? [path] : [])),
      ).catch(() => undefined);
  }, [unread]);
  useEffect(() => {
    if (current >= 0) virtualizer.scrollToIndex(current);
  }, [current, virtualizer]);

  // A row may scroll away with the focus. Taking it within the press of the button would call off a drag.
  const takeFocusFromRow = ({ target }: { target: Element }): void => {
    if (target !== scroller.current) setTimeout(() => document.activeElement === target && scroller.current?.focus());
  };

  const keyDown = (event: KeyboardEvent): void => {
    const row: Row | undefined = rows[current];
    const go = (index: number): unknown =>
      rows.length && select(nodeOf(rows[Math.max(0, Math.min(rows.length - 1, index))]));
    const page = Math.floor((scroller.current?.clientHeight ?? 0) / ROW_HEIGHT);
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => go(current + 1),
      ArrowUp: () => go(current - 1),
      PageDown: () => go(current + page),
      PageUp: () => go(current - page),
      Home: () => go(0),
      End: () => go(rows.length),
      ArrowRight: () => (row?.expanded === false ? expand(nodeOf(row)) : row?.expanded && go(current + 1)),
      ArrowLeft: () =>
        row && (row.expanded ? collapse(nodeOf(row)) : select({ file: row.file.id, path: parentPath(row.path) })),
      Enter: () => row && (row.expanded === undefined ? go(current) : toggle(nodeOf(row))),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  };

  return (
    <>
      <div
        ref={scroller}
        className="tree"
        role="tree"
        aria-label="Open files"
        data-rows={rows.length}
        tabIndex={0}
        aria-activedescendant={visible.includes(current) ? `row-${current}` : undefined}
        onKeyDown={keyDown}
        onFocus={takeFocusFromRow}
      >
        <div role="none" style={{ height: virtualizer.getTotalSize() }}>
          {visible.map((index) => (
            <TreeRow
              key={`${rows[index].file.id}:${rows[index].path}`}
              row={rows[index]}
              index={index}
              selected={index === current}
              picture={picture}
              onMenu={(node, element) => setMenu({ node, element })}
            />
          ))}
        </div>
      </div>
      {menu && <RowMenu {...menu} onClose={() => setMenu(undefined)} />}
    </>
  );
}
