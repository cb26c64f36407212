import { type ReactElement, useEffect } from "react";
import { Browser } from "../browser/browser.tsx";
import { Inspector } from "../inspector/inspector.tsx";
import { selectedFile, useApp } from "../state/store.ts";
import { DropZone } from "./drop-zone.tsx";
import { SidePanel } from "./side-panel.tsx";
import { Stage } from "./stage.tsx";
import { StatusBar } from "./status-bar.tsx";
import { Welcome } from "./welcome.tsx";

export function App(): ReactElement {
  const empty = useApp(({ files, selection }) => files.length === 0 && !selection);
  const name = useApp((state) => selectedFile(state)?.name);
  useEffect(() => {
    document.title = name ? `${name} – Isopleth` : "Isopleth";
  }, [name]);
  return (
    <>
      {empty ? (
        <Welcome />
      ) : (
        <div className="workspace">
          <SidePanel side="left" label="Files" initialWidth={252}>
            <Browser />
          </SidePanel>
          <Stage />
          <SidePanel side="right" label="Inspector" initialWidth={284}>
            <Inspector />
          </SidePanel>
        </div>
      )}
      <StatusBar />
      <DropZone />
    </>
  );
}
