import { describe, expect, test } from "vitest";
import { integer } from "../../src/model/data-type.ts";
import { dialsOf } from "../../src/plot/dials.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import { array, writeFile } from "../support/conventions.js";
import { scratch } from "../support/files.js";
import { plotter } from "../support/plot.js";

let files = 0;
const plotOf = async (datasets) =>
  plotter(await writeFile(scratch(`levels-${files++}.nc`), { format: "netcdf4", datasets }));
const levelsOf = ({ scene }) => [...scene.lines.curves[0].points.x];
const closeTo = (values) => values.map((value) => expect.closeTo(value, 4));
const warningsOf = async ({ context, scene }) =>
  (await notesOn(context, scene, scene)).filter(({ warning }) => warning).map(({ text }) => text);

const [lev, lat, lon, time] = [2, 3, 3, 2];
const byLevel = (values, units) => (path) => array(path, { lev }, values, units && { units });
const constant = (value, units) => (path) => array(path, {}, [value], units && { units });
/** It is `value` at the one place that is looked at, time 1, lat 2 and lon 1, and is stored with longitude outermost. */
const surface = (value, units) => (path) =>
  array(path, { lon, time, lat }, (i) => value * (1 + (i - 11) / 100), { units });
const COLUMN = "/v[1,:,2,1]";

function modelWith(standard_name, terms, facts = {}) {
  const formula_terms = Object.keys(terms)
    .map((term) => `${term}: t_${term}`)
    .join(" ");
  return plotOf([
    array("/time", { time }, [0, 1], { units: "days since 2000-01-01" }),
    array("/lev", { lev }, [1, 2], { standard_name, formula_terms, ...facts }),
    array("/lat", { lat }, [0, 10, 20], { units: "degrees_north" }),
    array("/lon", { lon }, [0, 10, 20], { units: "degrees_east" }),
    ...Object.entries(terms).map(([term, make]) => make(`/t_${term}`)),
    array("/v", { time, lev, lat, lon }, (i) => i),
  ]);
}

const HYBRID = "atmosphere_hybrid_sigma_pressure_coordinate";
const hybrid = { ap: byLevel([100, 50], "hPa"), b: byLevel([0.1, 0.8]), ps: surface(90_000, "Pa") };
const ocean = { eta: surface(200, "cm"), depth: surface(100, "m") };
const stretched = { ...ocean, s: byLevel([-0.75, -0.25]), depth_c: constant(20, "m") };
const sigmaZ = { ...ocean, depth_c: constant(20, "m") };

// The levels are worked out by hand from appendix D of CF.
test.each([
  ["atmosphere_ln_pressure_coordinate", { p0: constant(1000, "hPa"), lev: byLevel([0, Math.LN2]) }, [1000, 500]],
  [
    "atmosphere_sigma_coordinate",
    { sigma: byLevel([0.5, 1]), ps: surface(900, "hPa"), ptop: constant(1e4, "Pa") },
    [500, 900],
  ],
  ["atmosphere_sigma_coordinate", { sigma: byLevel([0.5, 1]), PS: surface(900, "hPa") }, [450, 900]],
  [HYBRID, hybrid, [19_000, 77_000]],
  [HYBRID, { a: byLevel([0.1, 0.05]), b: hybrid.b, ps: hybrid.ps, p0: constant(1000, "mbar") }, [19_000, 77_000]],
  [
    "atmosphere_hybrid_height_coordinate",
    { a: byLevel([20, 500], "m"), b: byLevel([1, 0.5]), orog: surface(2, "km") },
    [2020, 1500],
  ],
  [
    "atmosphere_sleve_coordinate",
    {
      a: byLevel([0.1, 0.5]),
      b1: byLevel([0.9, 0.4]),
      b2: byLevel([0.5, 0.1]),
      ztop: constant(2e4, "m"),
      zsurf1: surface(1000, "m"),
      zsurf2: surface(100, "m"),
    },
    [2950, 10_410],
  ],
  ["ocean_sigma_coordinate", { ...ocean, sigma: byLevel([-1, -0.5]) }, [-100, -49]],
  ["ocean_s_coordinate", { ...stretched, a: constant(4), b: constant(0) }, [-43.86726, -6.94509]],
  ["ocean_s_coordinate", { ...stretched, a: constant(4), b: constant(1) }, [-86.10051, -11.89949]],
  ["ocean_s_coordinate_g1", { ...stretched, C: byLevel([-0.5, -0.1]) }, [-54.1, -11.26]],
  ["ocean_s_coordinate_g2", { ...stretched, C: byLevel([-0.5, -0.1]) }, [-53.25, -10.75]],
  [
    "ocean_sigma_z_coordinate",
    { ...sigmaZ, sigma: byLevel([-0.5, Number.NaN]), zlev: byLevel([Number.NaN, -60], "m") },
    [-9, -60],
  ],
  [
    "ocean_sigma_z_coordinate",
    { ...sigmaZ, sigma: byLevel([-0.5, 0]), zlev: byLevel([0, -60], "m"), nsigma: constant(1) },
    [-9, -60],
  ],
  [
    "ocean_double_sigma_coordinate",
    {
      sigma: byLevel([0.5, 1.5]),
      depth: ocean.depth,
      z1: constant(10, "m"),
      z2: constant(30, "m"),
      a: constant(1),
      href: constant(90, "m"),
      k_c: constant(1),
    },
    [13.80797, 63.80797],
  ],
])("%s gives a true profile: %#", async (name, terms, expected) => {
  const shown = await (await modelWith(name, terms))(COLUMN);
  expect(levelsOf(shown)).toEqual(closeTo(expected));
  expect(await warningsOf(shown)).toEqual([]);
  const [bottom, top] = shown.picture.panels[0].space.y.domain;
  expect(bottom > top).toBe(/pressure|atmosphere_sigma|double/.test(name));
});

describe("hybrid levels", () => {
  test.each([
    ["/v[1,:,2,:]", 10],
    ["/v[1,:,:,1]", 20],
    ["/v[:,:,2,1]", 1],
  ])("give the section %s its pressures, from the slice of the terms alone", async (address, x) => {
    const plot = await modelWith(HYBRID, hybrid);
    for (const view of ["contour", "heatmap"]) {
      const [{ probe, space }] = (await plot(address, { view })).picture.panels;
      expect(probe(space.toPage([0.999 * x, 76_000]))).toMatchObject({
        value: "34",
        place: [expect.anything(), expect.stringMatching(/^77,?000/)],
      });
    }
    // The levels, and then the terrain.
    const read = plot.reader.calls.filter(({ params }) => params.address?.recipe?.by === "levels");
    expect(read.map(({ params }) => params.selection.filter(({ count }) => count > 1).length)).toEqual([2, 1]);
  });

  test("outline the terrain by the surface pressure, and the axis reaches it", async () => {
    const [{ ground, y }] = (await (await modelWith(HYBRID, { ...hybrid, b: byLevel([0.1, 0.9]) }))("/v[1,:,2,:]"))
      .scene.fields;
    expect(ground[0].flat()).toEqual(closeTo([0, 84_600, 10, 90_000, 20, 95_400]));
    expect(y.padded[1]).toBeCloseTo(95_400);
  });

  test("leave a map its slider, give its picked column true levels, and can be ignored", async () => {
    const plot = await modelWith(HYBRID, hybrid);
    const { scene } = await plot("/v[1]", { pick: [1, 0, 2, 1] });
    expect(dialsOf(scene).map(({ name, text }) => `${name} ${text}`)).toEqual(["time 2000-01-02", "lev 1"]);
    expect([...scene.picked[1].layer.lines.curves[0].points.x]).toEqual(closeTo([19_000, 77_000]));
    expect(levelsOf(await plot(COLUMN, { ignore: ["formula-terms"] }))).toEqual([1, 2]);
  });

  test.each([
    [HYBRID, hybrid, { formula_terms: "ap: t_ap b: t_b ps: aps" }, "name aps, which is not in the file"],
    [HYBRID, { ...hybrid, ps: surface(1, "K") }, {}, '/t_ps is in "K"'],
    [HYBRID, { ...hybrid, b: (path) => array(path, { ilev: 3 }, [0, 0.5, 1]) }, {}, "/t_b (3) does not fit"],
    ["my_levels", hybrid, {}, "names no known formula"],
  ])("stay model levels, with a warning, where the terms cannot be used: %#", async (name, terms, facts, why) => {
    const plot = await modelWith(name, terms, facts);
    const shown = await plot(COLUMN);
    expect(levelsOf(shown)).toEqual([1, 2]);
    expect(await warningsOf(shown)).toEqual([expect.stringContaining(why)]);
    expect(await warningsOf(await plot("/v"))).toEqual([]);
  });
});

test("CDO's levels pick from its whole table of coefficients", async () => {
  const plot = await plotOf([
    array("/lev", { lev }, [2, 4], {
      standard_name: "hybrid_sigma_pressure",
      formula_terms: "ap: hyam b: hybm ps: aps",
    }),
    array("/hyam", { nhym: 4 }, [1, 20, 300, 4000], { units: "Pa" }),
    array("/hybm", { nhym: 4 }, [0, 0.1, 0.5, 0.9]),
    array("/aps", { x: 2 }, [1e5, 8e4], { units: "Pa" }),
    array("/v", { lev, x: 2 }, (i) => i),
  ]);
  expect(levelsOf(await plot("/v[:,1]"))).toEqual(closeTo([8020, 76_000]));
});

test("ROMS' velocities lie between the depths of their cells, along the longitudes of their row", async () => {
  const points = { eta_u: 2, xi_u: 2 };
  const plot = await plotOf([
    array("/s_rho", { s_rho: 2 }, [-1, -0.5], {
      standard_name: "ocean_sigma_coordinate",
      formula_terms: "sigma: s_rho depth: h",
    }),
    array("/h", { eta_rho: 2, xi_rho: 3 }, [1, 2, 3, 10, 20, 60], { units: "meter" }),
    array("/lon_u", points, [5, 6, 5.1, 6.1], { units: "degree_east" }),
    array("/lat_u", points, [50, 50.1, 51, 51.1], { units: "degree_north" }),
    array("/u", { s_rho: 2, ...points }, (i) => i, { coordinates: "lon_u lat_u" }),
  ]);
  expect(levelsOf(await plot("/u[:,1,1]"))).toEqual([-40, -20]);
  const [{ x, y }] = (await plot("/u[:,1,:]")).scene.fields;
  expect([x.extent, y.extent]).toEqual([
    [5.1, 6.1],
    [-40, -7.5],
  ]);
});

test("FVCOM's layers differ from node to node, and its triangles take the mean of their corners", async () => {
  const [siglay, node, nele] = [2, 4, 2];
  const facts = { standard_name: "ocean_sigma/general_coordinate", formula_terms: "sigma: siglay eta: zeta depth: h" };
  const plot = await plotOf([
    array("/siglay", { siglay, node }, [-0.1, -0.2, -0.2, -0.2, -0.5, -0.6, -0.6, -0.6], facts),
    array("/h", { node }, [10, 20, 30, 70], { units: "m" }),
    array("/zeta", { time, node }, (i) => Math.floor(i / node), { units: "meters" }),
    array("/nv", { three: 3, nele }, [1, 2, 2, 3, 3, 4], {}, integer(4)),
    array("/temp", { time, siglay, node }, (i) => i),
    array("/u", { time, siglay, nele }, (i) => i, { coordinates: "siglay" }),
  ]);
  expect(levelsOf(await plot("/temp[1,:,0]"))).toEqual(closeTo([-0.1, -4.5]));
  expect(levelsOf(await plot("/u[1,:,1]"))).toEqual(closeTo([-7.2, -23.6]));
  expect((await plot("/u[1,:,1]")).scene.subjects[0].field.notes.filter(({ warning }) => warning)).toEqual([]);
});
