import type { ReactElement } from "react";
import type { Change } from "../../src/model/comparison.ts";
import { valuesText } from "../../src/model/comparison.ts";
import { isNumeric } from "../../src/model/data-type.ts";
import { datumText } from "../../src/model/datum.ts";
import { ROOT } from "../../src/model/path.ts";
import type { Attribute } from "../../src/model/source.ts";
import { plural } from "../../src/model/text.ts";
import { parseNumber } from "../../src/plot/document/setting.ts";
import { CHANGE_STYLES } from "../../src/plot/graph/graph-marks.ts";
import { attributeDatum } from "../../src/time/datum-of.ts";
import { NodeLink } from "../controls/facts.tsx";
import { useAnswer } from "../controls/hooks.ts";
import { Row, Section, TextInput } from "../controls/inputs.tsx";
import { Button, sentence } from "../controls/parts.tsx";
import { compareFiles, plotDifference } from "../state/comparison.ts";
import type { FileState } from "../state/store.ts";
import { useApp } from "../state/store.ts";
import { editLayer, select } from "../state/views.ts";

const MAX_LISTED = 200;
const MAX_TEXT = 300;

function ChangeSign({ change }: { change: Change }): ReactElement {
  const { sign, label, light, dark } = CHANGE_STYLES[change];
  return (
    <span className="change" title={label} style={{ color: `light-dark(${light}, ${dark})` }}>
      {sign}
    </span>
  );
}

export function TreeChange({ file, path }: { file: FileState; path: string }): ReactElement | undefined {
  const change = file.outline.changes?.get(path);
  return change && <ChangeSign change={change} />;
}

function Overview({ file: { id, comparison, pair } }: { file: FileState }): ReactElement {
  const { tolerance = 0, differences } = comparison ?? {};
  const comparing = useApp(({ tasks }) => tasks.length > 0);
  const retry = (text: string): void => {
    if (!(parseNumber(text) >= 0)) throw new Error("it must be a number, 0 or more");
    void compareFiles(id, parseNumber(text));
  };
  return (
    <Section
      title={
        differences ? (differences.length ? plural(differences.length, "difference") : "No differences") : "Comparison"
      }
      open
    >
      <Row label="File a">
        <span className="ellipsis">{pair?.[0]}</span>
      </Row>
      <Row label="File b">
        <span className="ellipsis">{pair?.[1]}</span>
      </Row>
      <Row label="Tolerance">
        <TextInput label="Tolerance" value={String(tolerance)} onCommit={retry} />
      </Row>
      {!differences && !comparing && <Button onClick={() => compareFiles(id)}>Compare again</Button>}
      {differences?.slice(0, MAX_LISTED).map(({ path, change }) => (
        <div key={path} className="difference">
          <ChangeSign change={change} />
          <NodeLink file={id} path={path} />
        </div>
      ))}
      {differences && differences.length > MAX_LISTED && (
        <p className="muted">The first {MAX_LISTED}; the graph and the tree mark all.</p>
      )}
    </Section>
  );
}

function attributeRows(sides: (Attribute[] | undefined)[]): { name: string; texts: (string | undefined)[] }[] {
  const names = [...new Set(sides.flatMap((attributes) => attributes?.map(({ name }) => name) ?? []))];
  const textOf = (attribute: Attribute | undefined): string | undefined =>
    attribute && datumText(attributeDatum(attribute));
  return names.map((name) => ({
    name,
    texts: sides.map((attributes) => textOf(attributes?.find((attribute) => attribute.name === name))),
  }));
}

/** How a node of two compared files differs, with its attributes side by side. */
export function Differences({ file, path }: { file: FileState; path: string }): ReactElement {
  const { result: sides = [] } = useAnswer(file.id, "attributePair", { path });
  const difference = file.comparison?.differences?.find((found) => found.path === path);
  const { structure = [], attributes = [], values, error } = difference ?? {};
  const entry = file.outline.entries.get(path);
  const rows = [
    ...structure.map(({ name, a, b }) => ({ name, texts: [a, b], differs: true })),
    ...attributeRows(sides).map((row) => ({
      ...row,
      name: `@${row.name}`,
      differs: attributes.some(({ name }) => name === row.name),
    })),
  ].sort((a, b) => Number(b.differs) - Number(a.differs));
  const inBoth = sides.length > 0 && sides.every(Boolean);
  const subtractable =
    entry?.kind === "dataset" && inBoth && isNumeric(entry.type) && !structure.some(({ name }) => name === "kind");
  const verdict =
    difference && difference.change !== "changed"
      ? `${CHANGE_STYLES[difference.change].label}.`
      : values
        ? `${valuesText(values)}.`
        : subtractable && file.comparison?.differences && !error && !structure.some(({ name }) => name === "shape")
          ? "The values are equal."
          : undefined;
  return (
    <>
      {path === ROOT && <Overview file={file} />}
      {verdict && <p className="verdict">{verdict}</p>}
      {error && <p className="hint fault">{sentence(error)}</p>}
      {entry?.kind === "dataset" && (
        <div className="actions">
          {subtractable && (
            <Button className="button default" onClick={() => plotDifference({ file: file.id, path })}>
              Plot a − b
            </Button>
          )}
          <Button
            onClick={() =>
              select({ file: file.id, path }, false).then(() => editLayer(undefined, { difference: false }))
            }
          >
            Show {sides[0] ? "a" : "b"}
          </Button>
        </div>
      )}
      {rows.length > 0 && (
        <table className="side-by-side">
          <thead>
            <tr>
              <th scope="col">a</th>
              <th scope="col">b</th>
            </tr>
          </thead>
          {rows.map(({ name, texts, differs }) => (
            <tbody key={name} data-differs={differs}>
              <tr>
                <th scope="rowgroup" colSpan={2}>
                  {name.replace(/^@/, "")} {differs && <ChangeSign change="changed" />}
                </th>
              </tr>
              <tr>
                {texts.map((text, side) => (
                  <td key={"ab"[side]} title={text}>
                    {text === undefined ? (
                      <span className="muted">absent</span>
                    ) : text.length > MAX_TEXT ? (
                      `${text.slice(0, MAX_TEXT)}…`
                    ) : (
                      text
                    )}
                  </td>
                ))}
              </tr>
            </tbody>
          ))}
        </table>
      )}
    </>
  );
}
