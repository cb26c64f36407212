import { Download, Redo2, Scan, TriangleAlert, Undo2 } from "lucide-react";
import type { ReactElement } from "react";
import { Tab, TabList, TabPanel, Tabs } from "react-aria-components";
import { useShallow } from "zustand/react/shallow";
import { switchKind, tabsFor } from "../../src/plot/switch-kind.ts";
import type { Lineup } from "../../src/plot/views/common/scene.ts";
import { findViewType, GRAPH } from "../../src/plot/views/list.ts";
import { GraphView } from "../browser/graph-view.tsx";
import { Button, IconButton, Message, sentence } from "../controls/parts.tsx";
import { isEnabled, runCommand } from "../state/commands.ts";
import { closeFile, loadFile } from "../state/files.ts";
import type { AppState } from "../state/store.ts";
import {
  type FileState,
  getState,
  keyOf,
  selectedFile,
  selectedHistory,
  selectedLineup,
  setState,
  useApp,
} from "../state/store.ts";
import { changeView, isZoomed, redo, undo } from "../state/views.ts";
import { DatasetView } from "../views/dataset-view.tsx";

function Unopened({ file: { id, name, error } }: { file: FileState }): ReactElement {
  if (!error) return <Message title={`Opening ${name}…`} />;
  return (
    <Message title={`${name} cannot be opened`} fault={error}>
      <Button onClick={() => loadFile(id)}>Try again</Button>
      <Button onClick={() => closeFile(id)}>Close it</Button>
    </Message>
  );
}

interface ViewSummary extends Record<"hasView" | "canUndo" | "canRedo" | "viewZoomed", boolean> {
  shownKind: string | undefined;
  tabs: string;
}

/** It may be a step behind the view, so that the tabs stay while a layer is added. */
const shownLineup = ({ shown, selection }: AppState): Lineup | undefined =>
  shown.key === keyOf(selection) ? shown.lineup : undefined;

function summaryOf(state: AppState): ViewSummary {
  const [history, lineup] = [selectedHistory(state), shownLineup(state)];
  const view = history?.present;
  return {
    hasView: Boolean(view),
    canUndo: Boolean(history?.past.length),
    canRedo: Boolean(history?.future.length),
    viewZoomed: Boolean(view && isZoomed(view)),
    shownKind: view?.view ?? lineup?.kind,
    tabs: view && lineup ? tabsFor(lineup).join() : "",
  };
}

export function Stage(): ReactElement {
  const file = useApp(selectedFile);
  // Only plain values are taken from the view, so that a pan does not draw the tabs again.
  const { hasView, canUndo, canRedo, viewZoomed, shownKind, tabs } = useApp(useShallow(summaryOf));
  const onGraph = (useApp(({ stage }) => stage === "graph") || !hasView) && file !== undefined;
  const kinds = [...new Set([file && GRAPH, ...tabs.split(","), shownKind])].filter(Boolean) as string[];
  const current = onGraph ? GRAPH : (shownKind ?? GRAPH);
  const choose = (kind: string): void => {
    const lineup = selectedLineup(getState());
    if (kind !== GRAPH && kind !== shownKind && lineup) changeView((view) => switchKind(view, lineup, kind));
    setState({ stage: kind === GRAPH ? "graph" : "view" });
  };
  const exportable = useApp((state) => isEnabled("exportFigure", state));
  const zoomed = onGraph || viewZoomed;
  return (
    <main className="stage">
      <Tabs selectedKey={current} onSelectionChange={(kind) => choose(String(kind))}>
        <div className="bar">
          <TabList aria-label="View">
            {kinds.map((kind) => (
              <Tab key={kind} id={kind}>
                {findViewType(kind)?.title ?? "Graph"}
              </Tab>
            ))}
          </TabList>
          <IconButton icon={Undo2} label="Undo" disabled={onGraph || !canUndo} onClick={undo} />
          <IconButton icon={Redo2} label="Redo" disabled={onGraph || !canRedo} onClick={redo} />
          <IconButton
            icon={Scan}
            label={onGraph ? "Fit the graph" : "Reset zoom"}
            disabled={!zoomed || (file && !file.summary)}
            onClick={() => runCommand("resetZoom")}
          />
          <IconButton
            icon={Download}
            label="Export the figure"
            disabled={!exportable}
            onClick={() => runCommand("exportFigure")}
          />
        </div>
        {file?.summary?.damage && (
          <p className="banner">
            <TriangleAlert size={15} aria-hidden /> {sentence(file.summary.damage)}
          </p>
        )}
        <TabPanel key={current} id={current}>
          {file && !file.summary ? (
            <Unopened file={file} />
          ) : file && onGraph ? (
            <GraphView key={file.id} file={file} />
          ) : (
            <DatasetView />
          )}
        </TabPanel>
      </Tabs>
    </main>
  );
}
