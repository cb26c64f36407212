// The utility process in which all files are read.
import { type Grant, ReaderService } from "../src/reader/service.ts";

export type HostMessage =
  | { type: "grant"; grant: Grant }
  | { type: "output"; id: number; path: string }
  | { type: "revoke"; id: number }
  | { type: "connect" };

const HEARTBEAT_MILLISECONDS = 1000;
const service = new ReaderService();

process.parentPort.on("message", ({ data, ports: [port] }) => {
  const message = data as HostMessage;
  if (message.type === "grant") service.grant(message.grant);
  else if (message.type === "output") {
    service.grantOutput(message.id, message.path);
    process.parentPort.postMessage(message.id);
  } else if (message.type === "revoke") void service.revoke(message.id);
  else {
    port.on("message", (event) => void service.receive(event.data, (answer) => port.postMessage(answer)));
    port.start();
  }
});
setInterval(() => process.parentPort.postMessage("alive"), HEARTBEAT_MILLISECONDS);
