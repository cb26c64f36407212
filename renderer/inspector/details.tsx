import { type ReactElement, useState } from "react";
import { typeDetail, typeName } from "../../src/model/data-type.ts";
import { datumText } from "../../src/model/datum.ts";
import { coordinatePaths } from "../../src/model/field.ts";
import { parentPath, ROOT, resolvePath } from "../../src/model/path.ts";
import type { Attribute, Dataset, NodeInfo } from "../../src/model/source.ts";
import { formatBytes, formatShape } from "../../src/model/text.ts";
import { styleOf } from "../../src/plot/graph/layout.ts";
import { attributeDatum } from "../../src/time/datum-of.ts";
import type { Fact } from "../controls/facts.tsx";
import { Facts, NodeLink } from "../controls/facts.tsx";
import { useAnswer } from "../controls/hooks.ts";
import { Section } from "../controls/inputs.tsx";
import { Button, Glyph, sentence } from "../controls/parts.tsx";
import type { FileState } from "../state/store.ts";
import { select } from "../state/views.ts";
import { Differences } from "./differences.tsx";
import { ExplanationSection } from "./explanation.tsx";

const SHORT_VALUE = 300;

function AttributeItem({ attribute }: { attribute: Attribute }): ReactElement {
  const [whole, setWhole] = useState(false);
  const datum = attributeDatum(attribute);
  const lines = Array.isArray(datum) && datum.every((item) => typeof item === "string");
  const text = attribute.error
    ? sentence(attribute.error)
    : lines
      ? datum.map((line) => line.trimEnd()).join("\n")
      : datumText(datum);
  const cut = !whole && text.length > SHORT_VALUE;
  return (
    <div>
      <dt>
        {attribute.name}{" "}
        <span className="muted">{attribute.type.class === "string" ? "" : typeName(attribute.type)}</span>
      </dt>
      <dd className={attribute.error && "fault"}>
        {cut ? `${text.slice(0, SHORT_VALUE)}… ` : text.trim() ? text : <span className="muted">empty</span>}
        {cut && (
          <button type="button" className="link" onClick={() => setWhole(true)}>
            Show all
          </button>
        )}
      </dd>
    </div>
  );
}

function DatasetFacts({ file, dataset }: { file: number; dataset: Dataset }): ReactElement {
  const { result: field } = useAnswer(file, "field", { path: dataset.path, raw: false });
  const { shape, dims, type, chunks, encodings } = dataset;
  const names = dims.map(({ name, unlimited }, dim) => `${name ?? `dim ${dim}`}${unlimited ? " (unlimited)" : ""}`);
  const coordinates = field ? coordinatePaths(field) : [];
  return (
    <Facts
      facts={[
        ["Shape", formatShape(shape)],
        ["Dimensions", dims.some(({ name }) => name) && names.join(", ")],
        ["Type", typeDetail(type)],
        ["Chunks", chunks && formatShape(chunks)],
        ["Encodings", encodings.join(", ") || "none"],
        [
          "Coordinates",
          coordinates.length > 0 && coordinates.map((path) => <NodeLink key={path} file={file} path={path} />),
        ],
      ]}
    />
  );
}

function NodeFacts({ file, node }: { file: number; node: NodeInfo }): ReactElement {
  const { result: signal } = useAnswer(
    file,
    "mainDataset",
    node.kind === "group" ? { path: node.path, guess: false } : undefined,
  );
  const { link } = node;
  const local = link && !link.file && node.kind !== "broken";
  const target =
    link &&
    (local ? (
      <NodeLink file={file} path={resolvePath(parentPath(node.path), link.target)} />
    ) : (
      [link.file, link.target].filter(Boolean).join(": ")
    ));
  const dimensions =
    node.kind === "group"
      ? node.dimensions.map(({ name, size, unlimited }) => `${name} = ${size}${unlimited ? " (unlimited)" : ""}`)
      : [];
  return (
    <>
      <Facts
        facts={[
          ["Path", node.path !== ROOT && node.path],
          [`${link?.type.replace(/^./, (letter) => letter.toUpperCase())} link`, target],
          ["Type", node.kind === "type" && typeDetail(node.type)],
          ["Dimensions", dimensions.join("\n")],
        ]}
      />
      {node.kind === "dataset" && <DatasetFacts file={file} dataset={node} />}
      {node.kind === "broken" && <p className="hint fault">{sentence(node.error)}</p>}
      {signal && (
        <div className="actions">
          <Button onClick={() => select({ file, path: signal })}>Show the default plot</Button>
        </div>
      )}
    </>
  );
}

export function Details({ file, path }: { file: FileState; path: string }): ReactElement {
  const { summary } = file;
  const { result: node, error } = useAnswer(file.id, "describe", summary && { path });
  const fileFacts: Fact[] = summary
    ? [["Format", summary.format], ["Version", summary.version], ["Size", formatBytes(summary.bytes)], ...summary.facts]
    : [];
  return (
    <div className="details">
      <h2>
        {node && path !== ROOT && <Glyph style={styleOf(node)} />}
        <span>{path === ROOT ? file.name : node?.name}</span>
      </h2>
      {path === ROOT && !file.pair && <Facts facts={[...fileFacts, ["Location", file.path]]} />}
      {error && <p className="hint fault">{sentence(error)}</p>}
      {node && <NodeFacts file={file.id} node={node} />}
      {node && <ExplanationSection />}
      {node && file.pair && <Differences file={file} path={path} />}
      {node && !file.pair && node.attributes.length > 0 && (
        <Section title={`Attributes (${node.attributes.length})`} open>
          <dl className="attributes">
            {node.attributes.map((attribute) => (
              <AttributeItem key={`${path} ${attribute.name}`} attribute={attribute} />
            ))}
          </dl>
        </Section>
      )}
    </div>
  );
}
