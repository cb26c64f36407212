// Loaded with --import, this prints a process's peak memory in KiB as it ends.
import { existsSync, readFileSync } from "node:fs";

const STATUS = "/proc/self/status";

process.on("exit", () => {
  // On Linux, maxRSS starts from the parent's size.
  const peak = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1];
  console.error(peak || process.resourceUsage().maxRSS);
});
