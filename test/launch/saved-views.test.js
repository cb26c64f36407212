import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { renderArguments, shellLine } from "../../src/launch/command-line.ts";
import { SettingsFile } from "../../src/launch/settings-file.ts";
import { readViewFile, writeViewFile } from "../../src/launch/view-file.ts";
import { edited, settingsOf } from "../../src/plot/edit.ts";
import { DEFAULT_VIEW, parseView } from "../../src/plot/view.ts";
import { isopleth } from "../support/cli.js";
import { fixture, sample, scratch, scratchFile } from "../support/files.js";
import { jobFor } from "../support/render.js";

const VERSION_1 = fixture("views/version-1.isoview");
const BUSY_VIEW = parseView({
  view: "contour",
  levels: { by: "list", values: [-1.5] },
  colors: ["#ff0000", "rgb(0, 0, 255)"],
  xRange: [-3, 1e-7],
  yRange: ["2001-01-01", "2002-01-01T12:00"],
  coords: [null, { path: "/y" }],
  formulas: ["x^2 == y", "a (x - 1) == y"],
  parameters: [{ name: "a", value: -2, range: [-4, 4] }],
  title: "",
  xLabel: 'it\'s $HOME, `here` "now"\n--bare',
  errorBars: false,
  labels: true,
  axes: [],
  zoom: "fit",
});

test("a view of version 1 opens whole", () => {
  const { view, input } = readViewFile(VERSION_1);
  const { files: _, ...stated } = JSON.parse(readFileSync(VERSION_1, "utf8"));
  expect(input.path).toBe(sample("climate.nc"));
  // What it leaves out must mean for ever what it meant then.
  expect({ ...settingsOf(view), version: 1 }).toMatchObject({
    ...JSON.parse(readFileSync(fixture("views/defaults-version-1.json"), "utf8")),
    ...stated,
  });
});

test("a view is found again after it has moved together with its data", async () => {
  mkdirSync(scratch("old/views"), { recursive: true });
  copyFileSync(sample("radar.nc"), scratch("old/é a.nc"));
  const view = edited(BUSY_VIEW, { data: [{ path: "/DBZH", index: "0:10" }] });
  await writeViewFile(scratch("old/views/a.isoview"), { view, input: { path: scratch("old/é a.nc") } });
  renameSync(scratch("old"), scratch("new"));
  expect(readViewFile(scratch("new/views/a.isoview"))).toEqual({ view, input: { path: scratch("new/é a.nc") } });
});

test.each([
  ["with a byte-order mark", (text) => `\ufeff${text}`],
  ["in UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["with Windows line ends", (text) => text.replaceAll("\n", "\r\n")],
])("a view that an editor saved %s opens", (_, change) => {
  expect(readViewFile(scratchFile("edited.isoview", change(readFileSync(VERSION_1, "utf8")))).view.title).toBe(
    "April, in °C",
  );
});

test.each([
  ['{"version": 3, "novel": true}', "saved by a newer Isopleth, as version 3"],
  ['{"version": 2, "layers": []}', "there must be a layer"],
  ['{"version": 2, "layers": [{}, {"draw": "blobs"}]}', "layer 2: draw: it must be one of colors"],
  ['{"version": 2, "layers": [{}], "lead": 1}', "lead: the layers are numbered from 0 to 0"],
  ['{"version": 2, "files": ["a.nc"], "layers": [{}]}', 'each of files must be such as {"path"'],
  ['{"version": 2, "files": [{"path": "a.nc"}], "layers": [{"file": 1, "data": [{"path": "/a"}]}]}', "names file 1"],
  ['{"version": 1, "levls": 3}', "levls"],
  ['{"version": 1, "center": [0, 100]}', "center: the latitude 100"],
  ['{"version": 1, "files": ["gone.nc"]}', "gone.nc is not there; name its place with --data"],
  ['{"version": 1,', "not valid JSON"],
  ["[]", "no saved view"],
  ["", "it is empty"],
])("%s is refused", async (text, cause) => {
  const { status, stderr } = await isopleth("render", scratchFile("bad.isoview", text), "-o", scratch("bad.png"));
  expect([status, stderr.split("\n").length]).toEqual([1, 2]);
  expect(stderr).toContain(cause);
});

test("options and --data override a saved view", () => {
  const { view, input } = jobFor([VERSION_1, "--levels", "3", "--data", sample("radar.nc")]);
  expect([settingsOf(view).levels, view.projection, input.path]).toEqual([
    { by: "count", count: 3 },
    "orthographic",
    sample("radar.nc"),
  ]);
});

test.runIf(process.platform !== "win32").each(["<script>", "=1+1", "a'b $(c)"])(
  "the command for a dataset named %s comes through a shell as the same view",
  (name) => {
    const input = { path: "/data/my file; *.nc" };
    const line = shellLine(
      renderArguments(
        { view: edited(BUSY_VIEW, { data: [{ path: `/${name}`, index: "0,:" }] }), input },
        { width: 640, height: 480 },
      ),
    );
    const words = execFileSync("sh", ["-c", `printf '%s\\0' ${line}`], { encoding: "utf8" }).split("\0");
    expect(jobFor(words.slice(1, -1))).toMatchObject({
      input,
      addresses: [`/${name}[0,:]`],
      view: BUSY_VIEW,
      width: 640,
      height: 480,
    });
  },
);

test("the command names only what differs, and is quoted for PowerShell too", () => {
  const words = renderArguments(
    { view: edited(DEFAULT_VIEW, { data: [{ path: "/it's" }], xRange: [0, 1] }), input: { path: "C:\\a.nc" } },
    { width: 8, height: 6 },
  );
  expect(shellLine(words, true)).toBe("render 'C:\\a.nc' '/it''s' --x-range '0,1' --size '8x6' -o figure.png");
});

test("settings of version 1 open whole, and keep what a later release added", () => {
  const stored = { ...JSON.parse(readFileSync(fixture("views/settings-version-1.json"), "utf8")), later: [1] };
  const path = scratchFile("settings.json", JSON.stringify(stored));
  new SettingsFile(path, expect.unreachable).addRecent(["/new.nc"]);
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual({ ...stored, recent: ["/new.nc", "/data/sst.nc"] });
});

test("a damaged setting falls back alone, and a damaged file is set aside", () => {
  const partly = new SettingsFile(scratchFile("partly.json", '{"theme": "dark", "panels": 7}'), expect.unreachable);
  expect(partly.values).toMatchObject({ theme: "dark", panels: { left: 252 } });
  const said = [];
  expect(new SettingsFile(scratchFile("cut.json", '{"theme": "da'), (text) => said.push(text)).values.theme).toBe(
    "system",
  );
  expect([said.length, existsSync(scratch("cut.json.damaged"))]).toEqual([1, true]);
});

test("--minus names the place of a comparison's second file that has moved", () => {
  const path = scratchFile("pair.isoview", JSON.stringify({ version: 1, files: [sample("radar.nc"), "gone.nc"] }));
  expect(() => jobFor([path])).toThrow("gone.nc is not there; name its place with --minus");
  expect(jobFor([path, "--minus", sample("climate.nc")]).input.other).toBe(sample("climate.nc"));
});

const VERSION_2 = fixture("views/version-2.isoview");

test("a view of version 2 opens whole", () => {
  const { view, input, others } = readViewFile(VERSION_2);
  const { files: _, layers, ...stated } = JSON.parse(readFileSync(VERSION_2, "utf8"));
  const defaults = JSON.parse(readFileSync(fixture("views/defaults-version-2.json"), "utf8"));
  expect([input.path, others.map(({ path }) => path)]).toEqual([sample("solar-wind.cdf"), [sample("climate.nc")]]);
  expect(view).toMatchObject({
    ...defaults,
    ...stated,
    layers: layers.map((layer) => ({ ...defaults.layers[0], ...layer })),
  });
});

test("every setting of version 1 finds its place in version 2, and is saved again", async () => {
  const path = scratchFile(
    "all.isoview",
    JSON.stringify({
      version: 1,
      files: [sample("radar.nc"), sample("climate.nc")],
      as: "hdf5",
      ...settingsOf(BUSY_VIEW),
      file: undefined,
      draw: undefined,
      difference: true,
    }),
  );
  const { isVersion1, ...migrated } = readViewFile(path);
  expect(isVersion1).toBe(true);
  expect(migrated).toEqual({
    view: edited(BUSY_VIEW, { difference: true }),
    input: { path: sample("radar.nc"), as: "hdf5", other: sample("climate.nc") },
  });
  await writeViewFile(path, migrated);
  expect([JSON.parse(readFileSync(path, "utf8")).version, readViewFile(path)]).toEqual([2, migrated]);
});

const LAYERED = {
  input: { path: sample("climate.nc") },
  others: [
    { path: sample("sky.h5"), as: "hdf5" },
    { path: sample("climate.nc"), other: sample("radar.nc") },
  ],
  view: parseView({
    lead: 1,
    title: "Layers",
    layers: [
      { file: 1, data: [{ path: "/beneath" }], colors: "gray" },
      { levels: { by: "count", count: 4 }, ignore: ["guesses"] },
      { data: [{ path: "/lines" }], draw: "isolines", labels: true, ignore: ["guesses"] },
      { file: 2, data: [{ path: "/change" }], difference: true, draw: "isolines", lines: ["red"], errorBars: false },
      { formulas: ["x y"], draw: "isolines" },
    ],
  }),
};

test("the command for a view of several layers and files gives that view", () => {
  const words = renderArguments(LAYERED, { width: 640, height: 480 });
  expect(words.join(" ")).toContain("--overlay /lines --layer /change --file");
  expect(jobFor(words.slice(1))).toMatchObject(LAYERED);
});

test("the command keeps a hidden layer, by which the later ones have their colours", () => {
  const saved = { ...LAYERED, view: edited(LAYERED.view, { hidden: true }, 2) };
  expect(jobFor(renderArguments(saved, { width: 640, height: 480 }).slice(1))).toMatchObject(saved);
});

test("a view of several files is saved whole, and --data finds each by its name", async () => {
  const saved = { ...LAYERED, view: edited(LAYERED.view, { data: [{ path: "/lead" }] }) };
  await writeViewFile(scratch("layers.isoview"), saved);
  expect(readViewFile(scratch("layers.isoview"))).toEqual(saved);
  copyFileSync(sample("sky.h5"), scratch("sky.h5"));
  const { input, others } = jobFor([scratch("layers.isoview"), "--data", scratch("sky.h5")]);
  expect([input, others[0]]).toEqual([LAYERED.input, { path: scratch("sky.h5"), as: "hdf5" }]);
});

test("options after --overlay are still the first dataset's, and the picture's stand anywhere", () => {
  const { view } = jobFor([
    "a.nc",
    "/t",
    "--overlay",
    "/p",
    "--levels",
    "3",
    "--layer",
    "/q",
    "--levels",
    "5",
    "--title",
    "T",
  ]);
  expect([view.title, ...view.layers.map(({ levels }) => levels.count)]).toEqual(["T", 3, undefined, 5]);
});

test.each([
  [["a.nc", "/t", "--file", "b.nc"], "--file belongs after a --layer"],
  [["a.nc", "/t", "--layer", "/p", "--y-range", "0,1"], "--y-range is the first dataset's, but in a stack"],
  [["--view", "sky", "--overlay", "/p"], "--overlay /p needs a file"],
  [["a.nc", "/t", "--layer", ""], "needs a --formula"],
])("render %j is refused", (words, cause) => expect(() => jobFor(words)).toThrow(cause));

test("a range of version 1 keeps the model levels that it was given in", () => {
  const ignoredBy = (settings) => parseView(settings).layers[0].ignore;
  expect(ignoredBy({ version: 1, view: "contour", yRange: [900, 200] })).toEqual(["formula-terms"]);
  expect(ignoredBy({ version: 1, view: "line", xRange: [200, 900] })).toEqual(["formula-terms"]);
  expect(ignoredBy({ version: 1, view: "contour" })).toEqual([]);
  expect(ignoredBy({ view: "contour", yRange: [9e4, 2e4] })).toEqual([]);
});
