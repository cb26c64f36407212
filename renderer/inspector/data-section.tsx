import { X } from "lucide-react";
import type { ReactElement } from "react";
import { type Address, formatAddress, formatIndex, pickRange } from "../../src/model/address.ts";
import { messageOf } from "../../src/model/errors.ts";
import { REMEDIES } from "../../src/model/note.ts";
import { parentPath } from "../../src/model/path.ts";
import { whole } from "../../src/model/selection.ts";
import { drawsDots } from "../../src/plot/data/fields/point-data.ts";
import { dimKey, openDims } from "../../src/plot/data/subject/plan.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { View } from "../../src/plot/document/settings.ts";
import { onSphere } from "../../src/plot/views/choice.ts";
import { Check, Choice, Row, Section, TextInput } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { readerClient } from "../host/reader-client.ts";
import { setIgnored } from "../notices/notices.tsx";
import { getState, notify, selectedFile, useApp } from "../state/store.ts";
import { editView, UNZOOMED } from "../state/views.ts";
import { ChoiceSetting, SwitchSetting, TextSetting } from "./settings.tsx";

const MAX_SUGGESTIONS = 300;
const PART_TITLES: Record<string, string> = {
  abs: "Modulus",
  phase: "Phase",
  real: "Real part",
  imag: "Imaginary part",
};

export interface SectionProps {
  view: View;
  subjects: Subject[];
}

/** The datasets beside the selected one, to pick from. */
export function useSiblings(): string[] {
  const outline = useApp((state) => selectedFile(state)?.outline);
  const path = useApp(({ selection }) => selection?.path ?? "/");
  const members = outline?.children.get(parentPath(path)) ?? [];
  return members.filter((member) => outline?.entries.get(member)?.kind === "dataset").slice(0, MAX_SUGGESTIONS);
}

/** Has the reader tell the path from the index, and reports an address that is not in the file. */
export function withResolved(text: string, use: (address: Address) => void): void {
  readerClient
    .forFile(getState().selection?.file)("resolve", { text })
    .then(use, (error) => notify(messageOf(error)));
}

function DimensionChoices({ view, subjects }: SectionProps): ReactElement | null {
  const { field, plan, kind } = subjects[0];
  const everything = field.shape.map((size) => pickRange(whole(size)));
  const dims = openDims(field, everything, kind).filter(
    (dim) => field.shape[dim] > 1 || dim === plan.xDim || dim === plan.yDim,
  );
  if (dims.length < 2 || subjects[0].geometry !== "grid" || onSphere(kind) || subjects[0].sweep) return null;
  const options = dims.map((dim) => [dim, `${field.dims[dim].name} (${field.shape[dim]})`] as const);
  const choose = (xDim: number | undefined, yDim: number | undefined): void => {
    // A dimension that comes onto an axis is no longer held.
    const picks = plan.picks.map((pick, dim) =>
      (dim === xDim || dim === yDim) && pick.dropped ? everything[dim] : pick,
    );
    const data = view.data.with(0, { ...view.data[0], index: formatIndex(picks, field.shape) });
    const [x, y] = [xDim, yDim].map((dim) => (dim === undefined ? null : dimKey(field, dim)));
    editView({ ...UNZOOMED, data, xDim: x, yDim: y ?? "none", coords: [] });
  };
  const [xLabel, yLabel] =
    kind === "table"
      ? ["Columns", "Rows"]
      : kind === "line"
        ? ["Along x", "A line per"]
        : kind === "polar"
          ? ["Angle", "Radius"]
          : ["Along x", "Along y"];
  const yOptions = kind === "line" ? [[undefined, "One line"] as const, ...options] : options;
  const other = (taken: number | undefined, freed: number | undefined): number | undefined =>
    freed ?? dims.find((dim) => dim !== taken);
  return (
    <>
      <Row label={xLabel}>
        <Choice<number | undefined>
          label={xLabel}
          value={plan.xDim}
          options={options}
          onChange={(dim) => choose(dim, dim === plan.yDim ? plan.xDim : plan.yDim)}
        />
      </Row>
      <Row label={yLabel}>
        <Choice<number | undefined>
          label={yLabel}
          value={plan.yDim}
          options={yOptions}
          onChange={(dim) => choose(dim === plan.xDim ? other(dim, plan.yDim) : plan.xDim, dim)}
        />
      </Row>
    </>
  );
}

function PartChoice({ view, subjects: [{ field, kind, complex }] }: SectionProps): ReactElement | null {
  if (!field.parts.length) return null;
  const isComplex = field.parts[0] === "abs" && field.shape.length > 1 && kind !== "table" && kind !== "line";
  const options = field.parts.map((part) => [`${field.dataset}.${part}`, PART_TITLES[part] ?? part] as const);
  const choose = (path: string): void =>
    editView({ ...UNZOOMED, data: [{ path }], view: kind === "table" ? null : view.view, xDim: null, yDim: null });
  return (
    <Row label="Part">
      <Choice
        label="Part"
        value={complex && kind === "heatmap" ? field.dataset : field.path}
        options={[[field.dataset, isComplex ? "Domain colouring" : "All, as a table"], ...options]}
        onChange={(path) =>
          path === field.dataset
            ? editView({ data: [{ path }], view: isComplex ? "heatmap" : "table", xDim: null, yDim: null })
            : choose(path)
        }
      />
    </Row>
  );
}

function GeometryChoices({ view, subjects: [{ field, kind, geometry }] }: SectionProps): ReactElement | null {
  if (kind === "line" || kind === "table") return null;
  const listed = field.shape.length === 2 && field.shape.includes(3);
  const dots = drawsDots(view, kind);
  if (geometry === "healpix")
    return (
      <ChoiceSetting
        name="ordering"
        label="Pixel order"
        options={[
          [null, field.healpix?.nested ? "Automatic (NESTED)" : "Automatic (RING)"],
          ["ring", "RING"],
          ["nested", "NESTED"],
        ]}
      />
    );
  return (
    <>
      {!onSphere(kind) &&
        kind !== "polar" &&
        (listed || view.layout || (geometry !== "grid" && field.shape.length > 1)) && (
          <ChoiceSetting
            name="layout"
            label="Read as"
            options={[
              [null, "Automatic"],
              ["grid", "A grid over its dimensions"],
              ...(listed ? [["points", "Columns x, y, value"] as ["points", string]] : []),
            ]}
          />
        )}
      {geometry === "points" && (
        <ChoiceSetting
          name="scatter"
          label="Points"
          options={[
            [null, "Automatic"],
            ["contours", "Contours"],
            ["dots", "Dots"],
          ]}
        />
      )}
      {geometry === "points" && dots && <TextSetting name="sizeBy" label="Size from" placeholder="/dataset" />}
      {geometry !== "grid" && geometry !== "curves" && !dots && (
        <TextSetting name="longestEdge" label="Longest edge" placeholder="any" />
      )}
    </>
  );
}

export function DataSection(props: SectionProps): ReactElement {
  const compared = useApp((state) => Boolean(selectedFile(state)?.pair));
  return (
    <Section title="Data" open>
      <PartChoice {...props} />
      <DimensionChoices {...props} />
      <GeometryChoices {...props} />
      <SwitchSetting name="raw" label="Raw values, as stored" />
      {props.view.ignore.map((rule) => (
        <Check key={rule} label={REMEDIES[rule]} checked onChange={() => setIgnored(rule, false)} />
      ))}
      {compared && <SwitchSetting name="difference" label="The difference, a − b" />}
    </Section>
  );
}

/** The slice, coordinates picked by hand, and more datasets in the same figure. */
export function SourcesSection({ view, subjects }: SectionProps): ReactElement {
  const siblings = useSiblings();
  const { kind, field, geometry, x, y } = subjects[0];
  const setCoordinate = (axis: number, address: Address | null): void => {
    const coords = [view.coords[0] ?? null, view.coords[1] ?? null].with(axis, address);
    editView({ ...UNZOOMED, coords: coords.some(Boolean) ? coords : [] });
  };
  const coordinate = (axis: number, label: string, automatic: string | undefined): ReactElement => {
    const picked = view.coords[axis];
    return (
      <Row label={label}>
        <TextInput
          label={label}
          value={picked ? formatAddress(picked) : ""}
          placeholder={automatic ?? "index"}
          suggestions={[...field.parts.map((part) => `${field.dataset}.${part}`), ...siblings]}
          onCommit={(text) =>
            text ? withResolved(text, (address) => setCoordinate(axis, address)) : setCoordinate(axis, null)
          }
        />
      </Row>
    );
  };
  const names = kind === "polar" ? ["Angle", "Radius"] : onSphere(kind) ? ["Lon", "Lat"] : ["x", "y"];
  const adding = kind === "line" || geometry === "curves" ? "Add a line" : "Add a panel";
  return (
    <Section
      title={kind === "table" ? "Slice" : "Slice and sources"}
      open={geometry === "points" && (!y || view.coords.length > 0)}
    >
      <Row label="Index">
        <TextInput
          label="Index"
          value={view.data[0].index ?? ""}
          placeholder={field.shape.map(() => ":").join(", ")}
          onCommit={(index) =>
            editView({
              data: view.data.with(0, { ...view.data[0], index: index || undefined }),
              xDim: null,
              yDim: null,
            })
          }
        />
      </Row>
      {kind !== "table" && coordinate(0, `${names[0]} from`, x?.path)}
      {kind !== "table" && kind !== "line" && coordinate(1, `${names[1]} from`, y?.path)}
      {kind !== "table" && geometry === "grid" && (!x || view.xData) && (
        <TextSetting name="xData" label="x spans" placeholder="first, last" />
      )}
      {kind !== "table" && kind !== "line" && geometry === "grid" && (!y || view.yData) && (
        <TextSetting name="yData" label="y spans" placeholder="first, last" />
      )}
      {view.data.slice(1).map((address, i) => (
        <Row key={formatAddress(address)} label={kind === "line" ? "Line" : "Panel"}>
          <span className="ellipsis">{formatAddress(address)}</span>
          <IconButton
            icon={X}
            label={`Remove ${formatAddress(address)}`}
            onClick={() => editView({ data: view.data.toSpliced(i + 1, 1) })}
          />
        </Row>
      ))}
      {kind !== "table" && (
        <Row label={adding}>
          <TextInput
            label={adding}
            value=""
            placeholder="/dataset[index]"
            suggestions={siblings}
            onCommit={(text) =>
              withResolved(
                text,
                (address) =>
                  view.data.some((known) => formatAddress(known) === formatAddress(address)) ||
                  editView({ view: kind, data: [...view.data, address] }),
              )
            }
          />
        </Row>
      )}
    </Section>
  );
}
