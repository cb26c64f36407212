import { type ReactElement, useEffect, useRef } from "react";
import { baseName } from "../../src/model/path.ts";
import { dataKey } from "../../src/plot/load.ts";
import { useSize, useSustained } from "../controls/hooks.ts";
import { Message } from "../controls/parts.tsx";
import { Failure } from "../notices/failure.tsx";
import { Notices } from "../notices/notices.tsx";
import { keyOf, selectedView, setState, useApp } from "../state/store.ts";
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
  const { scene, error, subjects } =
    shown.key === keyOf(selection) ? shown : { scene: undefined, error: undefined, subjects: undefined };
  const sharpening = useApp((state) => state.sharpening !== undefined);
  const slow = useSustained(!scene && !error);
  useEffect(() => size && setState({ stageSize: size }), [size]);

  const content = (): ReactElement | undefined => {
    if (error) return <Failure message={error} retry />;
    if (!scene || !view || !size || !selection)
      return slow ? <Message title={`Reading ${baseName(selection?.path ?? "")}…`} /> : undefined;
    // Until the data of a changed view arrives, the old data stays with the settings that it was read for.
    const served = shown.view ?? view;
    if (scene.kind === "table")
      return (
        <TableView
          key={JSON.stringify([
            shown.key,
            scene.subjects[0].address.path,
            scene.subjects[0].plan.xDim,
            scene.subjects[0].plan.yDim,
          ])}
          file={selection.file}
          subject={scene.subjects[0]}
          size={size}
        />
      );
    return <PlotView view={dataKey(view) === dataKey(served) ? view : served} scene={scene} size={size} />;
  };
  return (
    <>
      <Notices key={shown.key} />
      <div
        ref={holder}
        className="picture"
        data-testid="picture"
        aria-busy={shown.loading || sharpening || !(scene || error)}
      >
        {content()}
      </div>
      {view && subjects && <Sliders view={view} subjects={subjects} />}
    </>
  );
}
