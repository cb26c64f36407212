import { Redo2, Scan, TriangleAlert, Undo2 } from "lucide-react";
import type { ReactElement } from "react";
import { Tab, TabList, TabPanel, Tabs } from "react-aria-components";
import type { ViewKind } from "../../src/plot/view/settings.ts";
import { switchKind, tabsFor } from "../../src/plot/view/switch-kind.ts";
import { GraphView } from "../browser/graph-view.tsx";
import { COMMANDS } from "../state/commands.ts";
import { closeFile, loadFile } from "../state/files.ts";
import { type FileState, selectedFile, selectedHistory, selectedSubjects, setState, useApp } from "../state/store.ts";
import { editView, isZoomed, redo, undo } from "../state/views.ts";
import { DatasetView } from "../views/dataset-view.tsx";
import { Button, IconButton, Message, sentence } from "./parts.tsx";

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

export function Stage(): ReactElement {
  const file = useApp(selectedFile);
  const history = useApp(selectedHistory);
  const subjects = useApp(selectedSubjects);
  const onGraph = (useApp(({ stage }) => stage === "graph") || !history) && file !== undefined;
  const view = history?.present;
  const shownKind = view?.view ?? subjects?.[0]?.kind;
  const kinds = [
    ...new Set<ViewKind>([
      ...(file ? (["graph"] as const) : []),
      ...(view && subjects ? tabsFor(view, subjects) : []),
      ...(shownKind ? [shownKind] : []),
    ]),
  ];
  const current = onGraph ? "graph" : (shownKind ?? "graph");
  const choose = (kind: ViewKind): void => {
    if (kind !== "graph" && kind !== shownKind && view && subjects) editView(switchKind(view, subjects, kind));
    setState({ stage: kind === "graph" ? "graph" : "view" });
  };
  const zoomed = onGraph || (view !== undefined && isZoomed(view));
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
          <IconButton icon={Undo2} label="Undo" disabled={onGraph || !history?.past.length} onClick={undo} />
          <IconButton icon={Redo2} label="Redo" disabled={onGraph || !history?.future.length} onClick={redo} />
          <IconButton
            icon={Scan}
            label={onGraph ? "Fit the graph" : "Reset zoom"}
            disabled={!zoomed || (file && !file.summary)}
            onClick={COMMANDS.resetZoom}
          />
        </div>
        {file?.summary?.damage && (
          <p className="banner">
            <TriangleAlert size={15} aria-hidden /> {sentence(file.summary.damage)}
          </p>
        )}
        <TabPanel id={current}>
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
