import { warmUp } from "./gl/warm-up.ts";
import { fileChanged } from "./state/file-changes.ts";
import "./styles/index.css";
import { createRoot } from "react-dom/client";
import { bridge } from "./bridge.ts";
import { loadFont } from "./drawing/font.ts";
import { readerClient } from "./reader-client.ts";
import { App } from "./shell/app.tsx";
import { COMMANDS } from "./state/commands.ts";
import { openFiles } from "./state/files.ts";
import { startSceneLoader } from "./state/scene-loader.ts";
import { notify, setState } from "./state/store.ts";

readerClient.onRestart = notify;
readerClient.onBusyChange = (busy) => setState({ busy });
startSceneLoader();

bridge.listen((event) => {
  if (event.type === "opened") void openFiles(event.files);
  if (event.type === "changed") void fileChanged(event.id);
  if (event.type === "command") COMMANDS[event.command]();
});
bridge.send({ type: "ready" });

await loadFont();
createRoot(document.getElementById("app") as HTMLElement).render(<App />);
requestIdleCallback(warmUp);
