import type { ReactElement } from "react";
import { formatIndex, pickRange } from "../../src/model/address.ts";
import { REMEDIES } from "../../src/model/note.ts";
import { whole } from "../../src/model/selection.ts";
import { drawsDots } from "../../src/plot/data/fields/point-data.ts";
import type { Needs } from "../../src/plot/data/subject/needs.ts";
import { partPath } from "../../src/plot/data/subject/opened-field.ts";
import { dimKey, openDims } from "../../src/plot/data/subject/plan.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { HEATMAP } from "../../src/plot/views/heatmap.ts";
import { TABLE } from "../../src/plot/views/table.ts";
import { Check, Choice, Row, Section } from "../controls/inputs.tsx";
import { setIgnored } from "../notices/notices.tsx";
import { useApp } from "../state/store.ts";
import { editView, UNZOOMED } from "../state/views.ts";
import { MeshChoices } from "./mesh-choices.tsx";
import { OverviewChoice } from "./overview-choice.tsx";
import { ChoiceSetting, SwitchSetting, TextSetting } from "./settings.tsx";

const PART_TITLES: Record<string, string> = {
  abs: "Modulus",
  phase: "Phase",
  real: "Real part",
  imag: "Imaginary part",
};

export interface SectionProps {
  view: LayerView;
  subjects: Subject[];
}

function dimensionLabels({ form, space }: Needs): string[] {
  if (form === "table") return ["Columns", "Rows"];
  if (form === "series") return ["Along x", "A line per"];
  return space === "polar" ? ["Angle", "Radius"] : ["Along x", "Along y"];
}

function DimensionChoices({ view, subjects }: SectionProps): ReactElement | null {
  const { field, plan, needs } = subjects[0];
  const everything = field.shape.map((size) => pickRange(whole(size)));
  const dims = openDims(field, everything, needs).filter(
    (dim) => field.shape[dim] > 1 || dim === plan.xDim || dim === plan.yDim,
  );
  if (dims.length < 2 || subjects[0].geometry !== "grid" || needs.space === "sphere" || subjects[0].sweep) return null;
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
  const [xLabel, yLabel] = dimensionLabels(needs);
  const yOptions = needs.form === "series" ? [[undefined, "One line"] as const, ...options] : options;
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

function PartChoice({ view, subjects: [{ field, needs, complex }] }: SectionProps): ReactElement | null {
  if (!field.parts.length) return null;
  const isComplex = field.parts[0] === "abs" && field.shape.length > 1 && needs.form === "field";
  const options = field.parts.map(
    (part) => [partPath({ path: field.dataset }, part), PART_TITLES[part] ?? part] as const,
  );
  const choose = (path: string): void =>
    editView({
      ...UNZOOMED,
      data: [{ path }],
      view: needs.form === "table" ? null : view.view,
      xDim: null,
      yDim: null,
    });
  return (
    <Row label="Part">
      <Choice
        label="Part"
        value={complex && needs.samples === "cells" ? field.dataset : field.path}
        options={[[field.dataset, isComplex ? "Domain colouring" : "All, as a table"], ...options]}
        onChange={(path) =>
          path === field.dataset
            ? editView({ data: [{ path }], view: (isComplex ? HEATMAP : TABLE).name, xDim: null, yDim: null })
            : choose(path)
        }
      />
    </Row>
  );
}

function GeometryChoices({ view, subjects: [subject] }: SectionProps): ReactElement | null {
  const { field, needs, geometry } = subject;
  if (needs.form !== "field") return null;
  const listed = !field.topology && field.shape.length === 2 && field.shape.includes(3);
  const dots = drawsDots(view, subject);
  const topology = subject.mesh?.topology;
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
      {needs.space === "plane" && (listed || view.layout || (geometry !== "grid" && field.shape.length > 1)) && (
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
      {topology && <MeshChoices {...{ view, subject, topology }} />}
      {geometry === "points" && !topology && !needs.scatter && (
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
      {geometry === "points" && !topology && dots && (
        <TextSetting name="sizeBy" label="Size from" placeholder="/dataset" />
      )}
      {!["grid", "curves", "sweep"].includes(geometry) && !topology && !dots && (
        <TextSetting name="longestEdge" label="Longest edge" placeholder="any" />
      )}
    </>
  );
}

/** Once it is on, it is listed among the rules that are ignored. */
function LevelChoice({ subjects: [{ field, x, y }], layer }: SectionProps & { layer: number }): ReactElement | null {
  const levels = field.trueLevels?.coordinate;
  if (!levels || ![x, y].some((axis) => axis?.path === levels.path)) return null;
  return (
    <Check
      label={REMEDIES["formula-terms"]}
      checked={false}
      onChange={() => setIgnored("formula-terms", true, layer)}
    />
  );
}

/** A layer that follows the lead takes its axes from that. */
export function DataSection({
  layer,
  leads,
  ...props
}: SectionProps & { layer: number; leads: boolean }): ReactElement {
  const compared = useApp(({ files }) => Boolean(files.find(({ id }) => id === props.view.file)?.pair));
  return (
    <Section title="Data" open={leads}>
      {leads && <PartChoice {...props} />}
      {(leads || props.subjects[0].needs.alongTime) && <DimensionChoices {...props} />}
      <GeometryChoices {...props} />
      <OverviewChoice view={props.view} subject={props.subjects[0]} layer={layer} />
      <LevelChoice {...props} layer={layer} />
      <SwitchSetting name="raw" label="Raw values, as stored" />
      {props.view.ignore.map((rule) => (
        <Check key={rule} label={REMEDIES[rule]} checked onChange={() => setIgnored(rule, false, layer)} />
      ))}
      {compared && <SwitchSetting name="difference" label="The difference, a − b" />}
      {(props.view.align || props.view.difference || props.view.formulas.length > 0) && (
        <ChoiceSetting
          name="align"
          label="Align"
          options={[
            [null, "Index by index"],
            ["nearest", "By coordinates, nearest"],
            ["linear", "By coordinates, linear"],
          ]}
        />
      )}
      {(props.view.difference || props.view.convertUnits) && (
        <SwitchSetting name="convertUnits" label="Convert b to the units of a" />
      )}
    </Section>
  );
}
