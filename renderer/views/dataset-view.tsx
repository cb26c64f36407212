import { type ReactElement, useEffect, useRef } from "react";
import { baseName } from "../../src/model/path.ts";
import { isPicture } from "../../src/plot/compose.ts";
import { dataKey } from "../../src/plot/load.ts";
import { leadOf } from "../../src/plot/views/common/scene.ts";
import { useSize, useSustained } from "../controls/hooks.ts";
import { useLayerDrop } from "../controls/layer-drag.ts";
import { Message } from "../controls/parts.tsx";
import { Failure } from "../notices/failure.tsx";
import { GridBar } from "../notices/grid-bar.tsx";
import { Notices } from "../notices/notices.tsx";
import { keyOf, type Shown, selectedLineup, selectedView, setState, useApp } from "../state/store.ts";
import { PlotView } from "./plot/plot-view.tsx";
import { Sliders } from "./sliders.tsx";
import { TableView } from "./table/table-view.tsx";

/** The selected dataset in its view, with a slider for each dimension that is not on an axis. */
export function DatasetView(): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const selection = useApp((state) => state.selection);
  const view = useApp(selectedView);
  const shown = useApp((state) => state.shown);
  const { scene, error }: Partial<Shown> = shown.key === keyOf(selection) ? shown : {};
  const lineup = useApp(selectedLineup);
  const { handlers, inviting } = useLayerDrop();
  const sharpening = useApp((state) => state.sharpening !== undefined);
  const slow = useSustained(!scene && !error);
  useEffect(() => size && setState({ stageSize: size }), [size]);

  const content = (): ReactElement | undefined => {
    if (error) return <Failure message={error} retry />;
    if (!scene || !view || !size || !selection)
      return slow ? <Message title={`Reading ${baseName(selection?.path ?? "")}…`} /> : undefined;
    // Until the data of a changed view arrives, the old data stays with the settings that it was read for.
    const served = shown.view ?? view;
    if (!isPicture(scene)) {
      const {
        view: { file },
        subjects: [subject],
      } = leadOf(scene);
      const key = JSON.stringify([shown.key, subject.address.path, subject.plan.xDim, subject.plan.yDim]);
      return <TableView key={key} {...{ file, subject, size }} />;
    }
    return <PlotView view={dataKey(view) === dataKey(served) ? view : served} scene={scene} size={size} />;
  };
  return (
    <>
      <GridBar />
      <Notices key={shown.key} />
      <div
        ref={holder}
        className="picture"
        data-testid="picture"
        {...handlers}
        aria-busy={shown.loading || sharpening || !(scene || error)}
      >
        {content()}
        {inviting && <div className="drop-highlight">Drop to add as a layer</div>}
      </div>
      {view && lineup && <Sliders view={view} lineup={lineup} />}
    </>
  );
}
