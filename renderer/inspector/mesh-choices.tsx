import type { ReactElement } from "react";
import { liesOnEdges, type Topology } from "../../src/model/topology.ts";
import { makesDots } from "../../src/plot/data/subject/mesh-geometry.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { looksTiled } from "../../src/plot/layers/fields/plotted.ts";
import { Choice, Row } from "../controls/inputs.tsx";
import { editView } from "../state/views.ts";
import { SwitchSetting, TextSetting } from "./settings.tsx";

const LOOKS = {
  cells: { interpolation: "nearest", scatter: null, sizeBy: null },
  smooth: { interpolation: "linear", scatter: null, sizeBy: null },
  lines: { scatter: null, sizeBy: null },
  dots: { scatter: "dots" },
} satisfies Record<string, Partial<LayerView>>;

type Look = keyof typeof LOOKS;

function lookOf(view: LayerView, subject: Subject, topology: Topology): Look {
  if (subject.geometry === "points") return "dots";
  if (liesOnEdges(topology)) return "lines";
  return (view.interpolation ? view.interpolation === "nearest" : looksTiled(subject, view)) ? "cells" : "smooth";
}

function looksFor({ field, needs }: Subject, topology: Topology): [Look, string][] {
  const dots: [Look, string][] = makesDots(topology) && field.topology && !needs.scatter ? [["dots", "Dots"]] : [];
  if (liesOnEdges(topology)) return [["lines", "Edges"], ...dots];
  return [
    ["cells", topology.location === "face" ? "True cells" : "Nearest node"],
    ["smooth", "Smooth contours"],
    ...dots,
  ];
}

/** How the values on a mesh are drawn. */
export function MeshChoices({
  view,
  subject,
  topology,
}: {
  view: LayerView;
  subject: Subject;
  topology: Topology;
}): ReactElement | null {
  const { needs, geometry } = subject;
  if (needs.vectors && view.vectors === "none") return null;
  const [look, options] = [lookOf(view, subject, topology), looksFor(subject, topology)];
  const isFixed = needs.scatter && !needs.heights;
  return (
    <>
      {!isFixed && options.length > 1 && (
        <Row label="Mesh as">
          <Choice label="Mesh as" value={look} options={options} onChange={(chosen) => editView(LOOKS[chosen])} />
        </Row>
      )}
      {look === "lines" && <TextSetting name="lineWidths" label="Edge width" />}
      {look === "dots" ? (
        <TextSetting name="sizeBy" label="Size from" placeholder="/dataset" />
      ) : (
        <TextSetting name="longestEdge" label="Longest edge" placeholder="any" />
      )}
      {geometry === "cells" && look !== "lines" && !needs.heights && <SwitchSetting name="mesh" label="Wireframe" />}
    </>
  );
}
