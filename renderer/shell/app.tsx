import { type ReactElement, useEffect } from "react";
import { Browser } from "../browser/browser.tsx";
import { AboutDialog } from "../dialogs/about-dialog.tsx";
import { CompareDialog } from "../dialogs/compare-dialog.tsx";
import { DataDialog } from "../dialogs/data-dialog.tsx";
import { FigureDialog } from "../dialogs/figure-dialog.tsx";
import { Palette } from "../dialogs/palette.tsx";
import { Inspector } from "../inspector/inspector.tsx";
import { selectedFile, useApp } from "../state/store.ts";
import { DropZone } from "./drop-zone.tsx";
import { SidePanel } from "./side-panel.tsx";
import { Stage } from "./stage.tsx";
import { StatusBar } from "./status-bar.tsx";
import { Welcome } from "./welcome.tsx";

const DIALOGS = {
  figure: FigureDialog,
  data: DataDialog,
  compare: CompareDialog,
  palette: Palette,
  about: AboutDialog,
};

export function App(): ReactElement {
  const OpenDialog = useApp(({ dialog }) => dialog && DIALOGS[dialog]);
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
          <SidePanel side="left" label="Files">
            <Browser />
          </SidePanel>
          <Stage />
          <SidePanel side="right" label="Inspector">
            <Inspector />
          </SidePanel>
        </div>
      )}
      <StatusBar />
      <DropZone />
      {OpenDialog && <OpenDialog />}
    </>
  );
}
