import { Download, Redo2, Scan, TriangleAlert, Undo2 } from "lucide-react";
import type { ReactElement } from "react";
import { Tab, TabList, TabPanel, Tabs } from "react-aria-components";
import { useShallow } from "zustand/react/shallow";
import type { ViewKind } from "../../src/plot/document/settings.ts";
import { switchKind, tabsFor } from "../../src/plot/switch-kind.ts";
import { GraphView } from "../browser/graph-view.tsx";
import { Button, IconButton, Message, sentence } from "../controls/parts.tsx";
import { isEnabled, runCommand } from "../state/commands.ts";
import { closeFile, loadFile } from "../state/files.ts";
import type { AppState } from "../state/store.ts";
import {
  type FileState,
  getState,
  selectedFile,
  selectedHistory,
  selectedSubjects,
  selectedView,
  setState,
  useApp,
} from "../state/store.ts";
import { editView, isZoomed, redo, undo } from "../state/views.ts";
import { DatasetView } from "../views/dataset-view.tsx";

const TITLES: Record<ViewKind, string> = {
  graph: "Graph",
  contour: "Contour",
  heatmap: "Heatmap",
  map: "Map",
  sky: "Sky",
  polar: "Polar",
  surface: "Surface",
  globe: "Globe",
  line: "Line",
  table: "Table",
};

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
  shownKind: ViewKind | undefined;
  tabs: string;
}

function summaryOf(state: AppState): ViewSummary {
  const [history, subjects] = [selectedHistory(state), selectedSubjects(state)];
  const view = history?.present;
  return {
    hasView: Boolean(view),
    canUndo: Boolean(history?.past.length),
    canRedo: Boolean(history?.future.length),
    viewZoomed: Boolean(view && isZoomed(view)),
    shownKind: view?.view ?? subjects?.[0]?.kind,
    tabs: view && subjects ? tabsFor(view, subjects).join() : "",
  };
}

export function Stage(): ReactElement {
  const file = useApp(selectedFile);
  // Only plain values are taken from the view, so that a pan does not draw the tabs again.
  const { hasView, canUndo, canRedo, viewZoomed, shownKind, tabs } = useApp(useShallow(summaryOf));
  const onGraph = (useApp(({ stage }) => stage === "graph") || !hasView) && file !== undefined;
  const kinds = [...new Set([file && "graph", ...tabs.split(","), shownKind])].filter(Boolean) as ViewKind[];
  const current = onGraph ? "graph" : (shownKind ?? "graph");
  const choose = (kind: ViewKind): void => {
    const [view, subjects] = [selectedView(getState()), selectedSubjects(getState())];
    if (kind !== "graph" && kind !== shownKind && view && subjects) editView(switchKind(view, subjects, kind));
    setState({ stage: kind === "graph" ? "graph" : "view" });
  };
  const exportable = useApp((state) => isEnabled("exportFigure", state));
  const zoomed = onGraph || viewZoomed;
  return (
    <main className="stage">
      <Tabs selectedKey={current} onSelectionChange={(kind) => choose(kind as ViewKind)}>
        <div className="bar">
          <TabList aria-label="View">
            {kinds.map((kind) => (
              <Tab key={kind} id={kind}>
                {TITLES[kind]}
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
