import fc from "fast-check";
import { expect, test } from "vitest";
import { cornersOf, overlap } from "../../src/plot/drawing/label-placer.ts";
import { DEGREES, HOURS, sexagesimal } from "../../src/plot/scales/angle-ticks.ts";
import { skyTicks } from "../../src/plot/views/sphere/sky-axis.ts";
import { sample } from "../support/files.js";
import { pen, plotter, textsIn } from "../support/plot.js";

const TIME = "2030-06-21T22:00";
const observer = { world: "earth", latitude: 0, longitude: 0, time: Date.parse(`${TIME}Z`) };

test("an angle never reads 60 minutes or 60 seconds", () => {
  expect(sexagesimal(DEGREES, 29.99999, 1 / 3600)).toBe("30°00′00″");
  expect(sexagesimal(HOURS, 359.9999, 1 / 4)).toBe("0h00m");
});

test("ticks refine to arcseconds and never repeat a label", () => {
  const frames = fc.constantFrom("equatorial", "ecliptic", "galactic", "horizon");
  fc.assert(
    fc.property(
      frames,
      fc.integer({ min: -180, max: 180 }),
      fc.integer({ min: 3, max: 55 }),
      (frame, middle, power) => {
        const pixelsPerDegree = 10 ** (power / 10);
        const half = Math.min(180, 400 / pixelsPerDegree);
        const labels = skyTicks(
          frame,
          { longitudes: [middle - half, middle + half], pixelsPerDegree },
          observer,
        ).flatMap(({ label }) => label ?? []);
        expect(labels.length).toBeGreaterThan(1);
        expect(new Set(labels).size).toBe(labels.length);
        expect(labels.join()).not.toMatch(/[°h′m]60/);
      },
    ),
  );
});

test.each(["mollweide", "orthographic", "stereographic"])(
  "on %s the four axes are labelled, upright and clear of each other",
  async (projection) => {
    const { picture } = await plotter(sample("sky.h5"), { width: 1400, height: 900 })([], {
      view: "sky",
      projection,
      time: TIME,
      grid: ["galactic"],
    });
    const labels = textsIn(picture.marks);
    for (const pattern of [/^(N|NE|E|SE|S|SW|W|NW)$/, /^\d+h$/, /^(Jan|Feb|Apr|May|Nov|Dec)/, /^\d+°$/])
      expect(labels.some(({ text }) => pattern.test(text))).toBe(true);
    expect(labels.filter(({ angle = 0 }) => Math.abs(angle) > 90)).toEqual([]);
    const boxes = labels.map((label) => cornersOf(pen, label));
    expect(labels.filter((_, i) => boxes.slice(0, i).some((box) => overlap(box, boxes[i])))).toEqual([]);
  },
);

test("fields open as the map or the sky that they lie on", async () => {
  const [earth, sky] = [plotter(sample("climate.nc")), plotter(sample("sky.h5"))];
  for (const path of ["/temperature", "/swath/temperature", "/station/temperature"])
    expect((await earth(path)).scene.kind).toBe("map");
  for (const path of ["/emission", "/galaxy", "/sources.redshift"]) expect((await sky(path)).scene.kind).toBe("sky");
});

test("the probe gives the galactic centre in every frame", async () => {
  const [panel] = (await plotter(sample("sky.h5"))([], { view: "sky", frame: "galactic", time: TIME })).picture.panels;
  expect(panel.probe(panel.space.toPage([0, 0])).place.join("; ")).toMatch(
    /^l 0°00′ b 0°00′; Az .*; RA 17h45m37s Dec −28°56′; λ 266°50′ β −5°32′$/,
  );
});
