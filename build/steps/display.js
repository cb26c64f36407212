import { spawn } from "node:child_process";
import { once } from "node:events";
import { launchTools } from "./ensure.js";

/** Runs `work` with the environment of a virtual display on Linux, so that test windows never take the user's focus. */
export async function withVirtualDisplay(work) {
  if (process.platform !== "linux") return work(process.env);
  const { hasCommand, installPackages } = await launchTools();
  if (!hasCommand("Xvfb")) installPackages(["xvfb"], "Xvfb");
  const server = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "2800x1800x24", "-nolisten", "tcp", "-noreset"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [display] = await Promise.race([once(server.stdout, "data"), once(server, "exit").then(() => [])]);
  if (!display) throw new Error("Xvfb did not start");
  const { WAYLAND_DISPLAY: _, ...env } = process.env;
  try {
    return await work({ ...env, DISPLAY: `:${String(display).trim()}`, XDG_SESSION_TYPE: "x11" });
  } finally {
    server.kill();
  }
}
