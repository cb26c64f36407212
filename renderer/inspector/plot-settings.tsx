import type { ReactElement } from "react";
import type { Scene } from "../../src/plot/load/scene.ts";
import { paintSubjectOf } from "../../src/plot/plots/field-plot.ts";
import type { View } from "../../src/plot/view/settings.ts";
import { Button } from "../shell/parts.tsx";
import { keyOf, selectedSubjects, useApp } from "../state/store.ts";
import { resetView } from "../state/views.ts";
import { DataSection, SourcesSection } from "./data-section.tsx";
import { AxesSection, CurvesSection, FigureSection } from "./figure-sections.tsx";
import { PaintSections } from "./paint-sections.tsx";

function PictureSections({ view, scene }: { view: View; scene: Scene }): ReactElement | null {
  if (scene.kind === "table") return null;
  if (scene.kind === "line")
    return (
      <>
        <AxesSection view={view} x={scene.lines.x} open />
        <CurvesSection hasErrors={scene.subjects.some(({ field }) => field.errors)} />
        <FigureSection axes colorBar={false} panels={false} />
      </>
    );
  const [{ x, y }] = scene.fields;
  return (
    <>
      <PaintSections view={view} subject={paintSubjectOf(scene)} />
      <AxesSection {...{ view, x, y }} />
      <FigureSection axes colorBar panels={scene.fields.length > 1} />
    </>
  );
}

/** Only the settings that change the picture on show. */
export function PlotSettings({ view }: { view: View }): ReactElement {
  const subjects = useApp(selectedSubjects);
  const scene = useApp(({ shown, selection }) => (shown.key === keyOf(selection) ? shown.scene : undefined));
  return (
    <>
      {subjects && <DataSection view={view} subjects={subjects} />}
      {scene && <PictureSections view={view} scene={scene} />}
      {subjects && subjects[0].field.shape.length > 0 && <SourcesSection view={view} subjects={subjects} />}
      <div className="actions">
        <Button onClick={resetView}>Reset all settings</Button>
      </div>
    </>
  );
}
