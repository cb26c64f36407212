import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, renameSync, statSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { BIN, isopleth } from "../support/cli.js";
import { gridOf, sample, scratch, scratchFile, upTo, writeHdf5 } from "../support/files.js";
import { decodePng } from "../support/render.js";

const CLIMATE = sample("climate.nc");
const SMALL = ["--size", "240x180"];
const GREYS = ["--bare", "--size", "8x8", "--view", "heatmap", "--colors", "#000000,#ffffff", "--value-range", "0,1"];

const textOf = (lines) => lines.map((line) => `${Array.isArray(line) ? JSON.stringify(line) : line}\n`).join("");
const batch = (name, lines) => isopleth("render", "--batch", scratchFile(name, textOf(lines)));
const greyOf = (name) => decodePng(readFileSync(scratch(name))).rgba(4, 4)[0];
const levelFile = (name, level) => writeHdf5(name, { level: gridOf(upTo(2), upTo(2), () => level) });
const partsOf = (name) => readdirSync(scratch("")).filter((other) => other.startsWith(`.${name}`));
const appears = (isThere) => expect.poll(isThere, { timeout: 40_000 }).toBeTruthy();

/** A `render` that is still running. */
function started(args, variables = {}) {
  const { DISPLAY: _, ...env } = process.env;
  // In the runner's own process group, a stopped Electron would earn a hang-up if the shell above the tests ended.
  const detached = process.platform === "linux";
  const child = spawn(process.execPath, [BIN, "render", ...args], { env: { ...env, ...variables }, detached });
  onTestFinished(() => child.kill());
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const ended = once(child, "close").then(([status]) => ({ status, stderr }));
  return { child, ended, send: (...lines) => child.stdin.write(textOf(lines)) };
}

function descendantsOf(pid) {
  const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" ").filter(Boolean),
  );
  return children.flatMap((child) => [Number(child), ...descendantsOf(child)]);
}

const helperOf = ({ pid }, role) =>
  descendantsOf(pid).find((helper) => readFileSync(`/proc/${helper}/cmdline`, "utf8").includes(role));

/** Noise, which no encoder can shrink. */
async function longMovie(name, frames) {
  const data = Float32Array.from({ length: frames * 64 * 64 }, (_, i) => (Math.sin(i) * 43_758.5453) % 1);
  const path = await writeHdf5(`${name}.h5`, { noise: { data, shape: [frames, 64, 64] } });
  return [path, "/noise", "--bare", "--view", "heatmap", "--size", "256x256", "--fps", "1", "-o", scratch(name)];
}

test("each line gives the bytes that it gives alone, whatever was drawn before", async () => {
  const pictures = [
    [CLIMATE, "/temperature[3]", ...SMALL],
    [CLIMATE, "/temperature[3]", "--theme", "dark", "--projection", "orthographic", "--labels", "--size", "300x300"],
    [sample("detector.h5"), ...SMALL],
  ];
  // Enough lines for a second page to draw some.
  const order = upTo(30).map((line) => line % pictures.length);
  const outcome = await batch(
    "same.jsonl",
    order.map((picture, line) => [...pictures[picture], "-o", scratch(`line${line}.png`)]),
  );
  expect(outcome).toEqual({ status: 0, stdout: "", stderr: "" });
  for (const [i, args] of pictures.entries()) await isopleth("render", ...args, "-o", scratch(`alone${i}.png`));
  const isSame = (picture, line) =>
    readFileSync(scratch(`line${line}.png`)).equals(readFileSync(scratch(`alone${picture}.png`)));
  expect(order.map(isSame)).toEqual(order.map(() => true));
});

test("lines that fail are reported in order, and the rest are drawn", async () => {
  const [black, white] = [await levelFile("black.h5", 0), await levelFile("data.png", 1)];
  const old = scratchFile("old.png", "old");
  const { status, stderr } = await batch("mixed.jsonl", [
    [black, "/nothing", "-o", old],
    "",
    "not JSON",
    [white, "/level", ...GREYS, "-o", scratch("twice.png")],
    [black, "/level", "--colour", "red", "-o", old],
    [black, "/level", "-o", white],
    [black, "/level"],
    ["--batch", "mixed.jsonl"],
    [black, "/level", ...GREYS, "-o", scratch("twice.png")],
    [white, "/level", ...GREYS, "-o", scratch("white.png")],
  ]);
  const causes = [
    /line 1: .*black.h5: .*nothing/,
    /line 3: it is not valid JSON/,
    /line 5: unknown option '--colour'/,
    /line 6: .*data.png can be the input file/,
    /line 7: required option '-o/,
    /line 8: unknown option '--batch'/,
    /mixed.jsonl: 6 of 9 lines failed/,
  ];
  expect(stderr.trim().split("\n")).toEqual(causes.map((cause) => expect.stringMatching(cause)));
  expect([status, greyOf("twice.png"), greyOf("white.png"), readFileSync(old, "utf8")]).toEqual([1, 0, 255, "old"]);
});

test.each([
  [["--batch", "absent.jsonl"], 1, /absent.jsonl: no such file/],
  [["--batch", CLIMATE], 2, /is a data file/],
  [["--batch", "-", "--bare"], 2, /takes no other arguments/],
])("%j is refused", async (args, status, message) => {
  expect(await isopleth("render", ...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test("lines from standard input are drawn as they come, from the file as it is then", async () => {
  const path = await levelFile("live.h5", 0);
  const { child, ended, send } = started(["--batch", "-"]);
  send([path, "/level", ...GREYS, "-o", scratch("before.png")]);
  await appears(() => existsSync(scratch("before.png")));
  renameSync(await levelFile("next.h5", 1), path);
  send([path, "/level", ...GREYS, "-o", scratch("after.png")]);
  child.stdin.end();
  expect([await ended, greyOf("before.png"), greyOf("after.png")]).toEqual([{ status: 0, stderr: "" }, 0, 255]);
});

describe.runIf(process.platform === "linux")("a crash", () => {
  test.each(["--type=renderer", "--type=gpu-process", "--render-jobs"])("of %s costs no line", async (role) => {
    const path = await levelFile("crash.h5", 1);
    const names = upTo(8).map((i) => `${role.slice(-4)}${i}.png`);
    const [first, ...rest] = names.map((name) => [path, "/level", ...GREYS, "-o", scratch(name)]);
    const { child, ended, send } = started(["--batch", "-"]);
    send(first);
    await appears(() => existsSync(scratch(names[0])));
    const helper = helperOf(child, role);
    send(...rest);
    child.stdin.end();
    process.kill(helper, "SIGKILL");
    expect(await ended).toEqual({ status: 0, stderr: "" });
    expect(names.map(greyOf)).toEqual(names.map(() => 255));
  });
});

test.runIf(process.platform === "linux")("a line whose Electron hangs is drawn in another", async () => {
  const path = await levelFile("hang.h5", 1);
  const { child, ended, send } = started(["--batch", "-"], { ISOPLETH_HANG_SECONDS: "8" });
  send([path, "/level", ...GREYS, "-o", scratch("awake.png")]);
  await appears(() => existsSync(scratch("awake.png")));
  process.kill(helperOf(child, "--render-jobs"), "SIGSTOP");
  send([path, "/level", ...GREYS, "-o", scratch("asleep.png")]);
  child.stdin.end();
  expect(await ended).toEqual({ status: 0, stderr: "" });
  expect(greyOf("asleep.png")).toBe(255);
});

test.each([{ GALLIUM_DRIVER: "softpipe" }, { MESA_GL_VERSION_OVERRIDE: "1.0", MESA_GLES_VERSION_OVERRIDE: "1.0" }])(
  "with Mesa made unfit by %j, the picture is SwiftShader's",
  async (variables) => {
    const bytesWith = async (more) => {
      const { ended } = started([CLIMATE, "/temperature[3]", ...SMALL, "-o", scratch("unfit.png")], more);
      expect(await ended).toEqual({ status: 0, stderr: "" });
      return readFileSync(scratch("unfit.png"));
    };
    expect((await bytesWith(variables)).equals(await bytesWith({ ISOPLETH_GL: "software" }))).toBe(true);
  },
);

test.runIf(process.platform !== "win32")(
  "a movie reaches the disk while it is made, and an interrupt leaves the old one",
  async () => {
    const old = scratchFile("cut.webm", "old");
    const { child, ended } = started(await longMovie("cut.webm", 2000));
    await appears(() => partsOf("cut.webm").some((name) => statSync(scratch(name)).size));
    child.kill("SIGINT");
    expect(await ended).toEqual({ status: 1, stderr: "isopleth: rendering was interrupted\n" });
    expect([readFileSync(old, "utf8"), partsOf("cut.webm")]).toEqual(["old", []]);
  },
);
