import type { ReactElement } from "react";
import { useLayoutEffect, useMemo, useState } from "react";
import { unlessFaulty } from "../../src/model/errors.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { View } from "../../src/plot/document/settings.ts";
import type { Plotted } from "../../src/plot/layers/fields/plotted.ts";
import { paintSubjectOf, plottedIn } from "../../src/plot/layers/fields/plotted.ts";
import type { FieldScene, Scene } from "../../src/plot/load.ts";
import { DEFAULT_VIEW, SETTING_LIST } from "../../src/plot/view.ts";
import { onSphere } from "../../src/plot/views/choice.ts";
import { globeOf } from "../../src/plot/views/sphere/globe.ts";
import { Button } from "../controls/parts.tsx";
import { getState, keyOf, selectedSubjects, selectedView, useApp } from "../state/store.ts";
import { resetView, UNZOOMED } from "../state/views.ts";
import { DataSection, SourcesSection } from "./data-section.tsx";
import { AxesSection, CurvesSection, FigureSection } from "./figure-sections.tsx";
import { FormulaSection, RegionSection } from "./formula-section.tsx";
import { ObserverSection } from "./observer-section.tsx";
import { PaintSections } from "./paint-sections.tsx";
import { PolarSection } from "./polar-section.tsx";
import { ProjectionSection, SkySections } from "./sphere-sections.tsx";
import { VectorSection } from "./vector-section.tsx";

const REST_MILLISECONDS = 150;

function FieldSections({ view, scene }: { view: View; scene: FieldScene }): ReactElement {
  const plotted = useMemo(() => {
    try {
      return plottedIn(view, scene);
    } catch {
      // The stage reports the fault.
      return [];
    }
  }, [view, scene]);
  const [first]: (Plotted | undefined)[] = plotted;
  const globe = onSphere(scene.kind) ? unlessFaulty(() => globeOf({ ...view, find: null }, scene, plotted)) : undefined;
  return (
    <>
      {first && (
        <PaintSections
          view={view}
          subject={paintSubjectOf(scene, plotted)}
          solid={scene.kind === "surface" || scene.kind === "globe"}
        />
      )}
      {!first && view.formulas.length > 0 && <CurvesSection hasErrors={false} />}
      {!first && !view.formulas.length && scene.kind === "polar" && <CurvesSection hasErrors={false} />}
      {globe ? (
        <ProjectionSection view={view} globe={globe} />
      ) : scene.kind === "polar" ? (
        <PolarSection view={view} scene={scene} />
      ) : (
        <AxesSection view={view} x={first?.x} y={first?.y} solid={scene.kind === "surface"} />
      )}
      {first?.subject && first.subject.geometry !== "healpix" && scene.kind !== "surface" && (
        <VectorSection view={view} subject={first.subject} />
      )}
      {globe?.sky && <ObserverSection view={view} open={!first} />}
      {globe?.sky && <SkySections view={view} globe={globe} hasData={Boolean(first)} />}
      {first && !first.dots && (
        <RegionSection
          view={view}
          sampled={scene.fields.length > 0 && scene.kind !== "surface"}
          solid={scene.kind === "surface" || scene.kind === "globe"}
        />
      )}
      <FigureSection axes={!globe && scene.kind !== "polar"} colorBar={Boolean(first)} panels={plotted.length > 1} />
    </>
  );
}

function PictureSections({ view, scene }: { view: View; scene: Scene }): ReactElement | null {
  if (scene.kind === "table") return null;
  if (scene.kind !== "line") return <FieldSections view={view} scene={scene} />;
  return (
    <>
      <AxesSection view={view} x={scene.lines.x} open />
      <CurvesSection hasErrors={scene.subjects.some(({ field }) => field.errors)} />
      <FigureSection axes colorBar={false} panels={false} />
    </>
  );
}

/** The selected view, but for a pan or a zoom, which shows in the panel once it has come to rest. */
function useRestingView(): View {
  const [view, setView] = useState(() => selectedView(getState()) ?? DEFAULT_VIEW);
  useLayoutEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stop = useApp.subscribe((state, before) => {
      const [now, old] = [selectedView(state), selectedView(before)];
      if (!now || now === old) return;
      clearTimeout(timer);
      const moved =
        old && SETTING_LIST.every(([name]) => name in UNZOOMED || now[name] === old[name]) && now.data === old.data;
      if (moved) timer = setTimeout(() => setView(now), REST_MILLISECONDS);
      else setView(now);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, []);
  return view;
}

/** Only the settings that change the picture on show. */
export function PlotSettings(): ReactElement {
  const view = useRestingView();
  const subjects = useApp(selectedSubjects) ?? [];
  const scene = useApp(({ shown, selection }) => (shown.key === keyOf(selection) ? shown.scene : undefined));
  const [first]: (Subject | undefined)[] = subjects;
  const sketch = !view.data.length && !onSphere(view.view);
  const formulas = (
    <FormulaSection view={view} flat={!["line", "table", "polar", "surface"].includes(view.view ?? first?.kind)} />
  );
  return (
    <>
      {sketch && formulas}
      {first && <DataSection view={view} subjects={subjects} />}
      {scene && <PictureSections view={view} scene={scene} />}
      {!sketch && (!first || first.field.numeric || view.formulas.length > 0) && formulas}
      {first && first.field.shape.length > 0 && <SourcesSection view={view} subjects={subjects} />}
      <div className="actions">
        <Button onClick={resetView}>Reset all settings</Button>
      </div>
    </>
  );
}
