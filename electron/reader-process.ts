// The utility process in which all files are read.
import { HEARTBEAT_MILLISECONDS } from "../src/launch/watchdog.ts";
import { type Grant, ReaderService } from "../src/reader/service/service.ts";

export type HostMessage =
  | { type: "grant"; grant: Grant }
  | { type: "output"; id: number; path: string }
  | { type: "revoke"; id: number }
  | { type: "caughtUp" }
  | { type: "connect" };

export type ProcessMessage = "alive" | "catchUp";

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

process.parentPort.on("message", ({ data, ports: [port] }) => {
  const message = data as HostMessage;
  if (message.type === "grant") service.grant(message.grant);
  else if (message.type === "output") service.grantOutput(message.id, message.path);
  else if (message.type === "revoke") void service.revoke(message.id);
  else if (message.type === "caughtUp") catchingUp.shift()?.();
  else {
    port.on("message", (event) => void service.receive(event.data, (answer) => port.postMessage(answer)));
    port.start();
  }
});
setInterval(() => tellHost("alive"), HEARTBEAT_MILLISECONDS);
