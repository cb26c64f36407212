// biome-ignore-all lint/a11y/useSemanticElements: a table element cannot be laid out virtually
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus for all its cells
import { range } from "d3-array";
import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { Datum } from "../../../src/model/datum.ts";
import type { Range } from "../../../src/model/selection.ts";
import { plural } from "../../../src/model/text.ts";
import type { Heading, Table } from "../../../src/plot/data/series/table.ts";
import type { Size } from "../../../src/plot/drawing/marks.ts";
import { Button, sentence } from "../../controls/parts.tsx";
import { measure } from "../../drawing/font.ts";
import { copyCells } from "./copy-cells.ts";
import { type Block, useBlock } from "./use-block.ts";
import { useVirtualAxis } from "./use-virtual-axis.ts";

const ROW_HEIGHT = 24;
const FOOTER_HEIGHT = 58;
const SCROLL_BAR = 12;
const FONT_SIZE = 12;
const CELL_PADDING = 20;

type Cell = [row: number, column: number];

const between = (a: number, b: number): Range => ({ start: Math.min(a, b), count: Math.abs(a - b) + 1, step: 1 });
const within = ({ start, count }: Range, index: number): boolean => index >= start && index < start + count;
const headingText = (heading: Heading | undefined): string =>
  [heading?.index, heading?.text].filter(Boolean).join("  ");

/** Digits are set at one width in the table, which is that of the widest. */
function widthFor(texts: string[], least: number, most: number): number {
  const longest = texts.toSorted((a, b) => b.length - a.length).slice(0, 20);
  return Math.ceil(
    Math.max(
      least,
      Math.min(
        most,
        Math.max(...longest.map((text) => measure(text.slice(0, 200).replace(/[\d-]/g, "0"), FONT_SIZE) * 1.03)) +
          CELL_PADDING,
      ),
    ),
  );
}

/** Columns only ever widen, so that the table does not jump while it scrolls. */
function useWidths(table: Table, block: Block | undefined, room: number): { heading: number; cell: number } {
  const [widths, setWidths] = useState({ heading: 0, cell: 72 });
  useLayoutEffect(() => {
    if (!block) return;
    const texts = [...block.cells.flat().map((datum) => table.text(datum)), ...block.columnHeadings.map(headingText)];
    const most = Math.max(280, (room - 160) / table.columns);
    setWidths(({ heading, cell }) => ({
      heading: widthFor(block.rowHeadings.map(headingText), heading, 300),
      cell: widthFor(texts, cell, most),
    }));
  }, [table, block, room]);
  return widths;
}

function HeadingCell({
  heading,
  role,
  width,
}: {
  heading: Heading | undefined;
  role: "rowheader" | "columnheader";
  width: number;
}): ReactElement {
  return (
    <div role={role} style={{ width }} title={heading?.text}>
      <span className="muted">{heading?.index}</span>
      {heading?.text && <span>{heading.text}</span>}
    </div>
  );
}

export function CellGrid({ file, table, size }: { file: number; table: Table; size: Size }): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const [[anchor, focus], setSelection] = useState<[Cell, Cell]>([
    [0, 0],
    [0, 0],
  ]);
  const [lastBlock, setLastBlock] = useState<Block>();
  const widths = useWidths(table, lastBlock, size.width);
  const viewport = { width: size.width - SCROLL_BAR, height: size.height - FOOTER_HEIGHT - SCROLL_BAR };
  const rows = useVirtualAxis(table.rows, ROW_HEIGHT, viewport.height - ROW_HEIGHT, viewport.height);
  const columns = useVirtualAxis(table.columns, widths.cell, viewport.width - widths.heading, viewport.width);
  const block = useBlock(file, table, rows, columns);
  useLayoutEffect(() => setLastBlock(block), [block]);
  useLayoutEffect(() => scroller.current?.scrollTo(columns.offset, rows.offset), [columns.offset, rows.offset]);
  useEffect(() => {
    // The wheel moves by rows even where the scroll bar is geared down.
    const wheel = (event: WheelEvent): void => {
      event.preventDefault();
      const [dx, dy] = event.shiftKey ? [event.deltaX || event.deltaY, 0] : [event.deltaX, event.deltaY];
      rows.moveBy(dy / ROW_HEIGHT);
      columns.moveBy(dx / widths.cell);
    };
    const element = scroller.current;
    element?.addEventListener("wheel", wheel, { passive: false });
    return () => element?.removeEventListener("wheel", wheel);
  });

  const picked = { rows: between(anchor[0], focus[0]), columns: between(anchor[1], focus[1]) };
  const copy = (): Promise<void> => copyCells(file, table, picked.rows, picked.columns);
  const datumAt = ([row, column]: Cell): Datum | undefined =>
    block?.cells[row - block.rows.start]?.[column - block.columns.start];
  const moveTo = ([row, column]: Cell, extend: boolean): void => {
    const cell: Cell = [Math.max(0, Math.min(table.rows - 1, row)), Math.max(0, Math.min(table.columns - 1, column))];
    setSelection([extend ? anchor : cell, cell]);
    rows.reveal(cell[0]);
    columns.reveal(cell[1]);
  };
  const keyDown = (event: KeyboardEvent): void => {
    const command = event.ctrlKey || event.metaKey;
    const far = Number.POSITIVE_INFINITY;
    const step = command ? far : 1;
    const moves: Record<string, Cell> = {
      ArrowUp: [-step, 0],
      ArrowDown: [step, 0],
      ArrowLeft: [0, -step],
      ArrowRight: [0, step],
      PageUp: [-rows.page, 0],
      PageDown: [rows.page, 0],
      Home: [command ? -far : 0, -far],
      End: [command ? far : 0, far],
    };
    const move = moves[event.key];
    if (move) moveTo([focus[0] + move[0], focus[1] + move[1]], event.shiftKey);
    else if (command && event.key === "a")
      setSelection([
        [table.rows - 1, table.columns - 1],
        [0, 0],
      ]);
    else if (command && event.key === "c") void copy();
    else return;
    event.preventDefault();
  };
  const point =
    (cell: Cell) =>
    (event: PointerEvent): void => {
      if (event.buttons === 1) moveTo(cell, event.shiftKey || event.type === "pointerenter");
    };

  const visibleColumns = range(columns.first, columns.first + columns.count);
  const focused = datumAt(focus);
  return (
    <div className="table">
      <div
        ref={scroller}
        className="scroller"
        role="grid"
        aria-label={`Values of ${table.subject.field.name}`}
        aria-rowcount={table.rows + 1}
        aria-colcount={table.columns + 1}
        tabIndex={0}
        onKeyDown={keyDown}
        onScroll={({ currentTarget }) => {
          rows.onScroll(currentTarget.scrollTop);
          columns.onScroll(currentTarget.scrollLeft);
        }}
      >
        <div role="none" style={{ width: columns.extent || undefined, height: rows.extent || undefined }}>
          <div role="rowgroup" className="cells" style={viewport}>
            <div role="row" className="head">
              <HeadingCell
                role="columnheader"
                width={widths.heading}
                heading={{ index: table.subject.field.dims[table.subject.plan.yDim ?? -1]?.name ?? "row" }}
              />
              {visibleColumns.map((column) => (
                <HeadingCell
                  key={column}
                  role="columnheader"
                  width={widths.cell}
                  heading={block?.columnHeadings[column - block.columns.start] ?? { index: "…" }}
                />
              ))}
            </div>
            {range(rows.first, rows.first + rows.count).map((row) => (
              <div role="row" key={row} aria-rowindex={row + 2}>
                <HeadingCell
                  role="rowheader"
                  width={widths.heading}
                  heading={block?.rowHeadings[row - block.rows.start] ?? { index: "…" }}
                />
                {visibleColumns.map((column) => {
                  const datum = datumAt([row, column]);
                  const kind =
                    datum === null
                      ? "missing"
                      : table.subject.field.numeric || typeof datum === "number"
                        ? "number"
                        : "text";
                  return (
                    <div
                      key={column}
                      role="gridcell"
                      className={kind}
                      style={{ width: widths.cell }}
                      aria-selected={within(picked.rows, row) && within(picked.columns, column)}
                      onPointerDown={point([row, column])}
                      onPointerEnter={point([row, column])}
                    >
                      {datum === undefined ? "" : table.text(datum).slice(0, 400)}
                    </div>
                  );
                })}
              </div>
            ))}
          </div>
        </div>
      </div>
      <footer style={{ height: FOOTER_HEIGHT }}>
        {block?.error ? (
          <output role="alert" className="fault">
            {sentence(block.error)}
          </output>
        ) : (
          <output>{focused === undefined ? "" : table.text(focused)}</output>
        )}
        <Button onClick={copy}>Copy {plural(picked.rows.count * picked.columns.count, "cell")}</Button>
      </footer>
    </div>
  );
}
