import { createRoot } from "react-dom/client";
import { loadFont } from "./drawing/font.ts";
import { gpuName } from "./gl/shared-gpu.ts";
import { warmUp } from "./gl/warm-up.ts";
import { ask, bridge, send } from "./host/bridge.ts";
import { readerClient } from "./host/reader-client.ts";
import { App } from "./shell/app.tsx";
import { attempt, runCommand, startMenuUpdates } from "./state/commands.ts";
import { startExplaining } from "./state/explanation.ts";
import { fileChanged } from "./state/file-changes.ts";
import { openFiles } from "./state/files.ts";
import { startGridSearch, takeDroppedGrid } from "./state/grid-search.ts";
import { showSavedView } from "./state/saved-views.ts";
import { startSceneLoader } from "./state/scene-loader.ts";
import { notify, setState } from "./state/store.ts";
import "./styles/index.css";

readerClient.onRestart = notify;
readerClient.onBusyChange = (busy) => setState({ busy });
startSceneLoader();
startExplaining();
startGridSearch();
startMenuUpdates();
window.addEventListener("error", ({ error, message }) => send({ type: "log", text: error?.stack ?? message }));
window.addEventListener("unhandledrejection", ({ reason }) =>
  send({ type: "log", text: String(reason?.stack ?? reason) }),
);

let opening: Promise<unknown> = Promise.resolve();
bridge.listen((event) => {
  if (event.type === "opened") void openFiles(event.files);
  if (event.type === "view")
    opening = opening.then(() => attempt(() => showSavedView(event.view, event.files, event.isVersion1)));
  if (event.type === "changed") void fileChanged(event.id);
  if (event.type === "gridDropped") void attempt(() => takeDroppedGrid(event.file, event.trial));
  if (event.type === "recent") setState({ recent: event.paths });
  if (event.type === "notice") notify(event.text);
  if (event.type === "command") runCommand(event.command);
});
const [session] = await Promise.all([ask({ type: "ready" }), loadFont()]);
setState({ session });
createRoot(document.getElementById("app") as HTMLElement).render(<App />);
requestIdleCallback(() => {
  send({ type: "graphics", renderer: gpuName() ?? null });
  warmUp();
});
