import { type ReactElement, useMemo } from "react";
import { single } from "../../../src/model/selection.ts";
import { Table } from "../../../src/plot/data/series/table.ts";
import { heldText, type Subject } from "../../../src/plot/data/subject/subject.ts";
import type { Size } from "../../../src/plot/drawing/marks.ts";
import { useRevision } from "../../controls/hooks.ts";
import { Button, Message } from "../../controls/parts.tsx";
import { Failure } from "../../notices/failure.tsx";
import { shownSettings, useApp } from "../../state/store.ts";
import { CellGrid } from "./cell-grid.tsx";
import { copyCells } from "./copy-cells.ts";
import { useBlock } from "./use-block.ts";

const ONE = { first: 0, count: 1 };
const SHORT_TEXT = 40;

function SingleValue({ file, table }: { file: number; table: Table }): ReactElement | undefined {
  const block = useBlock(file, table, ONE, ONE);
  if (!block) return undefined;
  if (block.error) return <Failure message={block.error} retry />;
  const { title, units, time } = table.subject.field;
  const [[datum]] = block.cells;
  const text = table.text(datum);
  return (
    <div className="single-value">
      <header>
        <h2>{title}</h2>
        <Button onClick={() => copyCells(file, table, single(0), single(0))}>Copy</Button>
      </header>
      {table.subject.computed && <p className="muted">{heldText(table.subject)}</p>}
      <output className={text.length > SHORT_TEXT || text.includes("\n") ? "long" : "short"}>
        {text || <span className="muted">empty text</span>}
        {units && !time && datum !== null && <span className="muted"> {units}</span>}
      </output>
    </div>
  );
}

export function TableView({ file, subject, size }: { file: number; subject: Subject; size: Size }): ReactElement {
  const key = JSON.stringify([
    subject.field.path,
    subject.field.recipe,
    // After a reload, the field with its new coordinates comes later than the revision.
    subject.field.dims,
    subject.plan,
    subject.raw,
    useApp((state) => shownSettings(state).ignore),
    useRevision(file),
  ]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a subject is made anew for each load, also where it is the same
  const table = useMemo(() => new Table(subject), [key]);
  if (!table.rows)
    return (
      <Message title={`${subject.field.name} has no elements`}>Its type and attributes are under Details.</Message>
    );
  return table.rows * table.columns === 1 ? (
    <SingleValue file={file} table={table} />
  ) : (
    <CellGrid file={file} table={table} size={size} />
  );
}
