import type { ReactElement } from "react";
import { useState } from "react";
import { Choice, Row } from "../controls/inputs.tsx";
import { Button } from "../controls/parts.tsx";
import { send } from "../host/bridge.ts";
import { runCommand } from "../state/commands.ts";
import { useApp } from "../state/store.ts";
import { Dialog } from "./dialog.tsx";

export function CompareDialog(): ReactElement {
  const files = useApp((state) => state.files).filter(({ summary, pair }) => summary && !pair);
  const [picked, setPicked] = useState<(number | undefined)[]>([]);
  const a: number | undefined = picked[0] ?? (files.at(-2) ?? files[0])?.id;
  const b = picked[1] ?? files.findLast(({ id }) => id !== a)?.id;
  const run = (): unknown => b !== undefined && send({ type: "compare", a, b });
  return (
    <Dialog title="Compare two files" action={{ label: "Compare", run, disabled: b === undefined || a === b }}>
      {[a, b].map((id, side) => (
        <Row key={"ab"[side]} label={`File ${"ab"[side]}`}>
          {id === undefined ? (
            <span className="muted">Open a file to compare.</span>
          ) : (
            <Choice
              label={`File ${"ab"[side]}`}
              value={id}
              options={files.map((file) => [
                file.id,
                files.some((other) => other !== file && other.name === file.name) ? file.path : file.name,
              ])}
              onChange={(to) => setPicked([a, b].with(side, to))}
            />
          )}
        </Row>
      ))}
      <Row label="">
        <Button onClick={() => runCommand("open")}>Open a file…</Button>
      </Row>
    </Dialog>
  );
}
