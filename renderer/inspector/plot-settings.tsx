import type { ReactElement } from "react";
import { useMemo } from "react";
import { unlessFaulty } from "../../src/model/errors.ts";
import { restyled } from "../../src/plot/compose.ts";
import type { LayerData } from "../../src/plot/data/layer-data.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import { fieldFormulas } from "../../src/plot/document/formulas.ts";
import type { View } from "../../src/plot/document/view.ts";
import { settingsOf } from "../../src/plot/edit.ts";
import type { PaintedLayer } from "../../src/plot/layers/fields/layer-type.ts";
import type { Plotted } from "../../src/plot/layers/fields/plotted.ts";
import { paintSubjectOf, plottedIn } from "../../src/plot/layers/fields/plotted.ts";
import { layerTypeOf } from "../../src/plot/layers/list.ts";
import { paintLayer, paintLayers } from "../../src/plot/layers/painting.ts";
import { usualColorMap } from "../../src/plot/paint/paint.ts";
import { computesAlike } from "../../src/plot/reducing.ts";
import { abscissaOf, leadOf, type Scene } from "../../src/plot/views/common/scene.ts";
import { isStacked, spaceNamedBy, viewTypeOf } from "../../src/plot/views/list.ts";
import { globeOf } from "../../src/plot/views/sphere/globe.ts";
import { usePen } from "../controls/hooks.ts";
import { Section } from "../controls/inputs.tsx";
import { Button } from "../controls/parts.tsx";
import { editedLayer, useApp } from "../state/store.ts";
import { resetView } from "../state/views.ts";
import { DataSection } from "./data-section.tsx";
import { AxesSection, CurvesSection, FigureSection } from "./figure-sections.tsx";
import { FormulaSection, RegionSection } from "./formula-section.tsx";
import { LayersSection } from "./layers-section.tsx";
import { ObserverSection } from "./observer-section.tsx";
import { PaintSections } from "./paint-sections.tsx";
import { PolarSection } from "./polar-section.tsx";
import { SourcesSection } from "./sources-section.tsx";
import { ProjectionSection, SkySections } from "./sphere-sections.tsx";
import { hasSeveralSweeps, SweepChoice } from "./sweep-choice.tsx";
import { useResting } from "./use-resting.ts";
import { VectorSection } from "./vector-section.tsx";

/** The layer as the stage paints it. The stage also reports the faults. */
function usePainted(scene: Scene, layer: LayerData): { plotted: Plotted[]; painted?: PaintedLayer } {
  const { theme } = usePen(layer.view.theme);
  return useMemo(() => {
    const tried = <T,>(make: () => T): T | undefined => {
      try {
        return make();
      } catch {
        return undefined;
      }
    };
    const together = (): PaintedLayer[] =>
      isStacked(layer.view) ? [paintLayer(layer, theme, true)] : paintLayers(scene.layers, scene.lead, theme);
    return {
      plotted: tried(() => plottedIn(layer)) ?? [],
      painted: tried(together)?.find(({ index }) => index === layer.index),
    };
  }, [scene, layer, theme]);
}

function SpaceSections({
  scene,
  layer,
  first,
}: {
  scene: Scene;
  layer: LayerData;
  first: Plotted | undefined;
}): ReactElement | null {
  const lead = leadOf(scene);
  const { view, needs } = layer;
  if (needs.space === "polar") return <PolarSection layer={layer} />;
  if (needs.space === "plane") {
    const x = isStacked(view) ? abscissaOf(scene) : first?.x;
    return <AxesSection view={view} x={x} y={first?.y} solid={viewTypeOf(scene).solid} />;
  }
  const globe = unlessFaulty(() => globeOf({ ...lead.view, find: null }, scene, plottedIn(lead)));
  if (!globe) return null;
  const hasData = lead.subjects.length + fieldFormulas(lead.view).length > 0;
  return (
    <>
      {hasSeveralSweeps(layer) && (
        <Section title="Radar" open>
          <SweepChoice layer={layer} />
        </Section>
      )}
      <ProjectionSection view={view} globe={globe} />
      {globe.sky && <ObserverSection view={view} open={!hasData} />}
      {globe.sky && <SkySections view={view} globe={globe} hasData={hasData} />}
    </>
  );
}

function FieldSections({ scene, layer }: { scene: Scene; layer: LayerData }): ReactElement {
  const { view, needs } = layer;
  const { theme } = usePen(view.theme);
  const { plotted, painted } = usePainted(scene, layer);
  const [first]: (Plotted | undefined)[] = plotted;
  const subject = paintSubjectOf(layer, plotted);
  const onlyVectors = layerTypeOf(view).styledBy === "stroke" && Boolean(needs.vectors);
  const solid = Boolean(viewTypeOf(scene).solid) && layer.index === scene.lead;
  const styledMap = painted?.sharesColors ? leadOf(scene).view.colors : painted?.view.colors;
  const usualMap = typeof styledMap === "string" ? styledMap : usualColorMap(subject, theme);
  const hasCurves = !first && (view.formulas.length > 0 || layer.curves.length > 0);
  const vectors = first?.subject && first.subject.geometry !== "healpix" && !needs.heights && (
    <VectorSection view={view} subject={first.subject} alone={onlyVectors} />
  );
  return (
    <>
      {onlyVectors && vectors}
      {first && !onlyVectors && <PaintSections {...{ layer, subject, usualMap, solid }} paint={painted?.paint} />}
      {hasCurves && <CurvesSection hasErrors={false} />}
      <SpaceSections {...{ scene, layer, first }} />
      {!onlyVectors && vectors}
      {first && !first.dots && !first.edges && !onlyVectors && (
        <RegionSection
          view={view}
          sampled={layer.fields.length > 0 && !needs.heights && !first.subject?.mesh}
          solid={solid}
        />
      )}
      <FigureSection axes={needs.space === "plane"} colorBar={Boolean(first)} panels={plotted.length > 1} />
    </>
  );
}

function PictureSections({ scene, layer }: { scene: Scene; layer: LayerData }): ReactElement | null {
  if (layer.needs.form === "table") return null;
  if (layer.needs.form === "field") return <FieldSections scene={scene} layer={layer} />;
  return (
    <>
      <AxesSection view={layer.view} x={abscissaOf(scene)} open />
      <CurvesSection hasErrors={layer.subjects.some(({ field }) => field.errors)} />
      <FigureSection axes colorBar={false} panels={false} />
    </>
  );
}

/** A scene lags behind a view whose layers were added to, moved or removed. */
const showsSameLayers = ({ layers, lead }: View, scene: Scene): boolean =>
  lead === scene.lead &&
  layers.length === scene.layers.length &&
  scene.layers.every(
    ({ view: { file, data } }, index) => file === layers[index].file && data[0]?.path === layers[index].data[0]?.path,
  );

/** Only the settings that change the picture on show. */
export function PlotSettings(): ReactElement {
  const { view, lineup, scene: loaded } = useResting();
  const edited = Math.min(useApp(editedLayer), view.layers.length - 1);
  const settings = settingsOf(view, edited);
  const scene = useMemo(
    () => (loaded && showsSameLayers(view, loaded) && computesAlike(view, loaded) ? restyled(view, loaded) : undefined),
    [view, loaded],
  );
  const { subjects = [], needs } = lineup?.layers[edited] ?? {};
  const [first]: (Subject | undefined)[] = settings.data.length ? subjects : [];
  const leads = edited === view.lead;
  const sketch = !settings.data.length && spaceNamedBy(view) !== "sphere";
  const flat = needs?.form === "field" && needs.space !== "polar" && !needs.heights;
  const formulas = <FormulaSection view={settings} flat={flat} />;
  const layered = view.layers.length > 1 || (lineup && viewTypeOf(lineup).layers);
  return (
    <>
      {layered && <LayersSection {...{ view, scene, edited }} />}
      {sketch && formulas}
      {first && <DataSection view={settings} layer={edited} {...{ subjects, leads }} />}
      {scene && <PictureSections scene={scene} layer={scene.layers[edited]} />}
      {!sketch && (!first || first.field.numeric || settings.formulas.length > 0) && formulas}
      {first && first.field.shape.length > 0 && <SourcesSection view={settings} {...{ subjects, leads }} />}
      <div className="actions">
        <Button onClick={resetView}>Reset all settings</Button>
      </div>
    </>
  );
}
