// The utility process in which all files are read.
import { ROOT } from "../src/model/path.ts";
import { PRIORITY } from "../src/reader/protocol.ts";
import { type Grant, ReaderService } from "../src/reader/service/service.ts";

export type HostMessage =
  | { type: "grant"; grant: Grant; open?: boolean }
  | { type: "output"; id: number; path: string }
  | { type: "revoke"; id: number }
  | { type: "caughtUp" }
  | { type: "connect" };

export type ProcessMessage = "alive" | "catchUp";

const HEARTBEAT_MILLISECONDS = 1000;

const tellHost = (message: ProcessMessage): void => process.parentPort.postMessage(message);

/** The port keeps its order, so the host's answer to each of these comes after all that the host sent before. */
const catchingUp: (() => void)[] = [];

function catchUp(): Promise<void> {
  return new Promise((resolve) => {
    catchingUp.push(resolve);
    tellHost("catchUp");
  });
}

const service = new ReaderService(catchUp);

/** Asks for the root, so that the file is open by the time that the page wants it. The page's own request meets any fault. */
function openAhead(file: number): void {
  const request = {
    type: "request",
    id: -file,
    file,
    method: "entries",
    params: { paths: [ROOT] },
    priority: PRIORITY.picture,
  };
  void service.receive(request, () => undefined);
}

process.parentPort.on("message", ({ data, ports: [port] }) => {
  const message = data as HostMessage;
  if (message.type === "grant") {
    service.grant(message.grant);
    if (message.open) openAhead(message.grant.id);
  } else if (message.type === "output") service.grantOutput(message.id, message.path);
  else if (message.type === "revoke") void service.revoke(message.id);
  else if (message.type === "caughtUp") catchingUp.shift()?.();
  else {
    port.on("message", (event) => void service.receive(event.data, (answer) => port.postMessage(answer)));
    port.start();
  }
});
setInterval(() => tellHost("alive"), HEARTBEAT_MILLISECONDS);
