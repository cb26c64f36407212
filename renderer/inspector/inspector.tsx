import { type ReactElement, useState } from "react";
import { Tab, TabList, TabPanel, Tabs } from "react-aria-components";
import { selectedFile, selectedView, useApp } from "../state/store.ts";
import { Details } from "./details.tsx";
import { PlotSettings } from "./plot-settings.tsx";

export function Inspector(): ReactElement {
  const file = useApp(selectedFile);
  const path = useApp(({ selection }) => selection?.path);
  const view = useApp((state) => (state.stage === "view" || !file) && Boolean(selectedView(state)));
  const [wanted, setWanted] = useState("plot");
  return (
    <Tabs
      selectedKey={!file ? "plot" : view ? wanted : "details"}
      onSelectionChange={(key) => view && setWanted(String(key))}
    >
      <div className="bar">
        <TabList aria-label="Inspector">
          {view && <Tab id="plot">Plot</Tab>}
          {file && <Tab id="details">Details</Tab>}
        </TabList>
      </div>
      <TabPanel id="plot" className="scrolling">
        {view && <PlotSettings />}
      </TabPanel>
      <TabPanel id="details" className="scrolling">
        {file && path && <Details file={file} path={path} />}
      </TabPanel>
    </Tabs>
  );
}
