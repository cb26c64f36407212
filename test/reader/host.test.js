import { EventEmitter } from "node:events";
import { utilityProcess } from "electron";
import { expect, onTestFinished, test, vi } from "vitest";
import { ReaderHost } from "../../electron/reader-host.ts";
import { fixture } from "../support/files.js";

vi.mock("electron", () => ({ utilityProcess: { fork: vi.fn() } }));

/** Stands for the next reader process, and keeps what it is sent. */
function nextProcess() {
  const received = [];
  const child = Object.assign(new EventEmitter(), { received, postMessage: (sent) => received.push(sent), kill() {} });
  utilityProcess.fork.mockReturnValueOnce(child);
  return child;
}

test("a restarted reader has every file and output by the time it has caught up", () => {
  const [first, second] = [nextProcess(), nextProcess()];
  const host = new ReaderHost();
  onTestFinished(() => host.stop());
  const path = fixture("netcdf/cf.nc");
  const { id } = host.grant({ path });
  host.grantOutput(0, "out.nc");
  host.restart("a test");
  // The answer to a dead reader must not pass for the answer to its successor.
  first.emit("message", "catchUp");
  second.emit("message", "alive");
  second.emit("message", "catchUp");
  expect(second.received).toEqual([
    { type: "grant", grant: { id, path } },
    { type: "output", id: 0, path: "out.nc" },
    { type: "caughtUp" },
  ]);
  host.revoke(id);
});
