// How a grid mapping is found, completed and weighed against other positions. Places are worked out by hand.
import { describe, expect, test } from "vitest";
import { projectionOf } from "../../src/conventions/crs/projection.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { axis, mappedGrid, memorySource, placing, worstMiss } from "../support/mapped-grid.js";

const RADIUS = 6_371_000;
const DEGREE = (RADIUS * Math.PI) / 180;
const SINUSOIDAL = { grid_mapping_name: "sinusoidal", longitude_of_projection_origin: 20, earth_radius: RADIUS };
const SINUSOIDAL_WKT = `PROJCS["s",GEOGCS["g",DATUM["unknown",SPHEROID["s",${RADIUS},0]],PRIMEM["Greenwich",0],
  UNIT["degree",0.0174532925199433]],PROJECTION["Sinusoidal"],PARAMETER["longitude_of_center",20],UNIT["metre",1]]`;
const ROTATED = {
  grid_mapping_name: "rotated_latitude_longitude",
  grid_north_pole_latitude: 40,
  grid_north_pole_longitude: -170,
};
const [XS, YS] = [
  [0, DEGREE, 2 * DEGREE],
  [0, 60 * DEGREE],
];
const [LONGITUDES, LATITUDES] = [
  [20, 21, 22, 20, 22, 24],
  [0, 0, 0, 60, 60, 60],
];
const PLACES = LONGITUDES.map((longitude, i) => [longitude, LATITUDES[i]]);
const ON_GRID = { dims: { y: 2, x: 3 } };

const grid = (mapping, units = "m", factor = 1) =>
  mappedGrid({ ...SINUSOIDAL, ...mapping }, ...[XS, YS].map((values) => values.map((value) => value * factor)), units);
const placed = async (datasets, ...ignored) => placing(ignoring(memorySource(datasets), ignored));
const warned = (pattern, remedy) => [{ text: expect.stringMatching(pattern), warning: true, remedy }];

function expectPlaces({ places, warnings }, expectedWarnings = [], expected = PLACES) {
  expect(warnings).toEqual(expectedWarnings);
  expect(worstMiss(places, expected)).toBeLessThan(0.01);
}

describe("units", () => {
  test.each([
    ["km", 1e-3],
    ["kilometres", 1e-3],
    ["ft", 1 / 0.3048],
    ["US_survey_foot", 3937 / 1200],
    ["100 km", 1e-5],
  ])("axes in %s", async (units, factor) => expectPlaces(await placed(grid({}, units, factor))));

  const shifted = (mapping) => ({
    ...grid(mapping, "km", 1e-3),
    "/x": axis(
      "x",
      XS.map((x) => x / 1000 + 500),
      { units: "km" },
    ),
  });
  test("a false origin is in the axes' units, or the mapping's own, or by its size in metres", async () => {
    expectPlaces(await placed(shifted({ false_easting: 500 })));
    expectPlaces(await placed(shifted({ false_easting: 500_000, units: "m" })));
    expectPlaces(await placed(shifted({ false_easting: 500_000 })), warned(/taken as metres/));
  });

  test("a radius in kilometres", async () =>
    expectPlaces(await placed(grid({ earth_radius: 6371 })), warned(/kilometres/)));

  test("numbers written as text, and a sphere by an inverse flattening of 0", async () =>
    expectPlaces(
      await placed(
        grid({
          earth_radius: undefined,
          semi_major_axis: "6371000",
          inverse_flattening: 0,
          longitude_of_projection_origin: "20.",
        }),
      ),
    ));

  test("an ellipsoid by its name", async () => {
    const byName = await placed(grid({ earth_radius: undefined, reference_ellipsoid_name: "Clarke 1866" }));
    expectPlaces(
      byName,
      [],
      (await placed(grid({ earth_radius: undefined, semi_major_axis: 6378206.4, semi_minor_axis: 6356583.8 }))).places,
    );
    expect((await placed(grid({ earth_radius: undefined, reference_ellipsoid_name: "Potato" }))).warnings).toEqual(
      warned(/Potato/),
    );
  });

  test("a prime meridian", async () => {
    expectPlaces(await placed(grid({ longitude_of_projection_origin: 15, longitude_of_prime_meridian: 5 })));
    expectPlaces(
      await placed(grid({ longitude_of_projection_origin: 20 - 4.367975, prime_meridian_name: "Brussels" })),
    );
  });

  test.each([
    ["rad", 1, []],
    ["microradian", 1e6, []],
    ["degrees", 180 / Math.PI, []],
    [undefined, 1, []],
    ["km", 35_786, []],
    ["m", 1, warned(/x is taken as radians/)],
  ])("scan angles in %s", async (units, factor, warnings) => {
    const [height, angle] = [35_786_000, 0.1];
    const satellite = { grid_mapping_name: "geostationary", perspective_point_height: height, sweep_angle_axis: "X" };
    const east = ((Math.asin((1 + height / RADIUS) * Math.sin(angle)) - angle) * 180) / Math.PI;
    const datasets = mappedGrid({ ...SINUSOIDAL, ...satellite }, [0, angle * factor, 0.2 * factor], [0], units);
    const found = await placed({ ...datasets, "/y": axis("y", [0], { units: "rad" }) });
    expectPlaces(found, warnings, [[20, 0], [20 + east, 0], null]);
  });
});

describe("what is needed and absent", () => {
  const at = async (mapping) => placed(mappedGrid({ earth_radius: RADIUS, ...mapping }, [0, 1e5], [0, 1e5], "m"));
  const CONE = { grid_mapping_name: "lambert_conformal_conic", longitude_of_central_meridian: 10 };
  const POLAR = { grid_mapping_name: "polar_stereographic", longitude_of_projection_origin: 0 };

  test.each([
    [{ ...POLAR, standard_parallel: 70 }, 90],
    [{ ...POLAR, standard_parallel: -71 }, -90],
    [{ ...CONE, standard_parallel: -25 }, -25],
    [{ ...CONE, standard_parallel: 25, latitude_of_projection_origin: 40 }, 40],
    [{ ...CONE, latitude_of_projection_origin: 40, scale_factor_at_projection_origin: 0.99 }, 40],
  ])("follows from the others in %j", async (mapping, latitude) => {
    const { places, warnings } = await at(mapping);
    expect([places[0][1], warnings]).toEqual([expect.closeTo(latitude, 7), []]);
  });

  test("comes from crs_wkt or a PROJ string", async () => {
    const lacking = { longitude_of_projection_origin: undefined, earth_radius: undefined };
    expectPlaces(await placed(grid({ ...lacking, crs_wkt: SINUSOIDAL_WKT })));
    expectPlaces(await placed(grid({ ...lacking, proj4: `+proj=sinu +lon_0=20 +R=${RADIUS}` })));
    expectPlaces(await placed(grid({ crs_wkt: SINUSOIDAL_WKT.replace(/PARAMETER[^\]]*\],/, "") })));
  });

  test.each([
    [{ ...CONE, standard_parallel: [30, 60] }, /lacks latitude_of_projection_origin/],
    [{ ...CONE, latitude_of_projection_origin: 40 }, /lacks standard_parallel/],
    [{ ...CONE, standard_parallel: [30, -30], latitude_of_projection_origin: 0 }, /no cone/],
    [{ ...CONE, standard_parallel: 30, latitude_of_projection_origin: 140 }, /cannot be 140/],
    [{ ...CONE, standard_parallel: 30, false_easting: "far" }, /false_easting is not a number/],
    [{ ...CONE, standard_parallel: 30, semi_minor_axis: 7e6 }, /no figure/],
    [{ ...POLAR, scale_factor_at_projection_origin: 1 }, /lacks latitude_of_projection_origin/],
    [{ ...POLAR, longitude_of_projection_origin: undefined, standard_parallel: 70 }, /lacks straight_vertical/],
    [{ grid_mapping_name: "mercator", longitude_of_projection_origin: 0 }, /lacks standard_parallel/],
    [
      { grid_mapping_name: "geostationary", longitude_of_projection_origin: 0, perspective_point_height: 3.6e7 },
      /sweep_angle_axis/,
    ],
    [
      { grid_mapping_name: "transverse_mercator", longitude_of_central_meridian: 9, latitude_of_projection_origin: 0 },
      /lacks scale_factor/,
    ],
    [{ ...ROTATED, grid_north_pole_latitude: undefined }, /lacks grid_north_pole_latitude/],
    [ROTATED, /x is in m, which is no angle/],
    [{ grid_mapping_name: "flat_earth" }, /flat_earth is not supported/],
    [{ crs_wkt: SINUSOIDAL_WKT.slice(0, -20) }, /not complete/],
    [{ crs_wkt: "PROJCS[".repeat(1e5) }, /nest more than/],
    [{ proj4: "+proj=sinu +R_A" }, /\+R_A is not supported/],
    [{ epsg_code: "EPSG:2154" }, /code alone/],
    [{}, /no grid_mapping_name/],
  ])("else leaves the field unplaced: case %#", async (mapping, message) => {
    const { field, places, warnings } = await at(mapping);
    expect([places, field.unplaced, warnings]).toEqual([undefined, expect.stringMatching(message), warned(message)]);
  });

  test("the mapping variable, or the axes", async () => {
    expect((await placed({ ...grid(), "/crs": undefined })).field.unplaced).toMatch(/"crs", which is not in the file/);
    expect((await placed({ ...grid(), "/x": undefined, "/y": undefined })).field.unplaced).toMatch(/no x and y/);
  });
});

describe("several statements", () => {
  test("crs_wkt wins over attributes that disagree, with a warning", async () =>
    expectPlaces(
      await placed(grid({ longitude_of_projection_origin: 21, crs_wkt: SINUSOIDAL_WKT })),
      warned(/by crs_wkt, but by its attributes.*110 km/),
    ));

  test("attributes win over a PROJ string, with a warning", async () =>
    expectPlaces(await placed(grid({ proj4: `+proj=sinu +R=${RADIUS}` })), warned(/but by proj4/)));

  test("so it does over attributes of another method", async () =>
    expectPlaces(
      await placed(grid({ grid_mapping_name: "latitude_longitude", crs_wkt: SINUSOIDAL_WKT })),
      warned(/would be latitude_longitude/),
    ));

  test("attributes serve where crs_wkt cannot, with a warning", async () =>
    expectPlaces(await placed(grid({ crs_wkt: "see the manual" })), warned(/by its attributes, since in crs_wkt/)));

  test("the notes name the attributes, and the datum shift that is not applied", async () =>
    expect((await placed(grid({ towgs84: [375, -111, 431] }))).field.notes.map(({ text }) => text)).toEqual(
      expect.arrayContaining([
        expect.stringMatching(
          /sinusoidal of \/crs over \/x and \/y, by .*longitude_of_projection_origin.*earth_radius/,
        ),
        expect.stringMatching(/towgs84; no shift/),
      ]),
    ));

  test.each([
    ["proj=longlat pm=5d30'W", [10, 20], [4.5, 20]],
    ["+init=epsg:32733", [500_000, 10_000_000], [15, 0]],
    [`+proj=eqc+lon_0=2e+01+R=${RADIUS}`, [DEGREE, DEGREE], [21, 1]],
  ])("PROJ's spelling %s", (text, point, place) =>
    expect(worstMiss([projectionOf(text).locate(...point)], [place])).toBeLessThan(0.01),
  );
});

describe("the axes", () => {
  test("transposed, and known only by their names", async () => {
    const axes = { "/x": axis("x", XS, { units: "m" }), "/y": axis("y", YS, { units: "m" }) };
    const found = await placed({ ...grid(), ...axes, "/v": { dims: { x: 3, y: 2 }, grid_mapping: "crs" } });
    expectPlaces(
      found,
      [],
      [0, 3, 1, 4, 2, 5].map((i) => PLACES[i]),
    );
  });

  test("known only by their order", async () => {
    const axes = { "/b": axis("b", XS, { units: "m" }), "/a": axis("a", YS, { units: "m" }) };
    const datasets = { "/crs": SINUSOIDAL, ...axes, "/v": { dims: { a: 2, b: 3 }, grid_mapping: "crs" } };
    expectPlaces(await placed(datasets), warned(/by their order/, "guesses"));
    expect((await placed(datasets, "guesses")).places).toBeUndefined();
  });

  test.each([[{ j: 2, i: 3 }], [{ station: 6 }]])("auxiliary over %j", async (dims) => {
    const east = { dims, values: [...XS, ...XS], units: "m", standard_name: "projection_x_coordinate" };
    const north = {
      dims,
      values: LATITUDES.map((latitude) => latitude * DEGREE),
      units: "m",
      standard_name: "projection_y_coordinate",
    };
    expectPlaces(
      await placed({
        "/crs": SINUSOIDAL,
        "/e": east,
        "/n": north,
        "/v": { dims, grid_mapping: "crs", coordinates: "e n" },
      }),
    );
  });

  test.each(["geo: lat lon crs: y x", "crs:x y geo:lat lon", "/meta/mapping", "meta/mapping: x y"])(
    "named by %s",
    async (grid_mapping) =>
      expectPlaces(
        await placed({
          ...grid(),
          "/meta/mapping": SINUSOIDAL,
          "/geo": { grid_mapping_name: "latitude_longitude" },
          "/v": { ...ON_GRID, grid_mapping },
        }),
      ),
  );

  test("from GeoTransform, whose rows GDAL stores from the last", async () => {
    const GeoTransform = [-DEGREE / 2, DEGREE, 0, 90 * DEGREE, 0, -60 * DEGREE].join(" ");
    const datasets = { ...grid({ GeoTransform }), "/x": undefined, "/y": undefined };
    const noUnits = expect.arrayContaining(warned(/no units/));
    expectPlaces(await placed(datasets), noUnits, [...PLACES.slice(3), ...PLACES.slice(0, 3)]);
    expectPlaces(await placing(memorySource(datasets, { GDAL: "GDAL 3.6.2, released 2023/01/02" })), noUnits);
  });

  test("under a PROJ string of the file", async () =>
    expectPlaces(
      await placing(memorySource({ ...grid(), "/v": ON_GRID }, { proj4_string: `+proj=sinu +lon_0=20 +R=${RADIUS}` })),
    ));

  test("a point outside the domain has no place", async () => {
    const { places } = await placed(mappedGrid(SINUSOIDAL, [0, 100 * DEGREE], [60 * DEGREE, 95 * DEGREE], "m"));
    expect(worstMiss(places, [[20, 60], null, null, null])).toBeLessThan(0.01);
  });
});

describe("other positions", () => {
  const overDegrees = (mapping, x, y, attributes = [{}, {}]) => ({
    "/crs": mapping,
    [`/${x}`]: axis(x, [0], { units: "degrees_east", ...attributes[0] }),
    [`/${y}`]: axis(y, [0, 10], { units: "degrees_north", ...attributes[1] }),
    "/v": { dims: { [y]: 2, [x]: 1 }, grid_mapping: "crs" },
  });
  const [TRUE, TURNED] = [
    [
      [0, 0],
      [0, 10],
    ],
    [
      [10, 50],
      [10, 60],
    ],
  ];

  test("true axes win over a stale mapping, unless they are ignored", async () => {
    const stale = overDegrees(ROTATED, "lon", "lat");
    expectPlaces(await placed(stale), warned(/not used/, "positions"), TRUE);
    expectPlaces(await placed(stale, "positions"), [], TURNED);
    expectPlaces(await placed(overDegrees(SINUSOIDAL, "lon", "lat")), warned(/not used/), TRUE);
    expectPlaces(await placed(overDegrees({ grid_mapping_name: "latitude_longitude" }, "lon", "lat")), [], TRUE);
  });

  test("rotated axes stay rotated in the units of true ones", async () => {
    expectPlaces(await placed(overDegrees(ROTATED, "rlon", "rlat")), [], TURNED);
    const named = [{ standard_name: "grid_longitude" }, { standard_name: "grid_latitude" }];
    expectPlaces(await placed(overDegrees(ROTATED, "lon", "lat", named)), [], TURNED);
    const crs_wkt = `GEOGCS["g",DATUM["d",SPHEROID["s",${RADIUS},0]]]`;
    expectPlaces(await placed(overDegrees({ ...ROTATED, crs_wkt }, "rlon", "rlat")), [], TURNED);
    const grib = {
      grid_mapping_name: "rotated_latlon_grib",
      grid_south_pole_latitude: -40,
      grid_south_pole_longitude: 10,
    };
    expectPlaces(await placed(overDegrees(grib, "rlon", "rlat")), [], TURNED);
  });

  const withStored = (longitudes, mapping) => ({
    ...grid(mapping),
    "/lon": { ...ON_GRID, values: longitudes, units: "degrees_east" },
    "/lat": { ...ON_GRID, values: LATITUDES, units: "degrees_north" },
    "/v": { ...ON_GRID, grid_mapping: "crs", coordinates: "lon lat" },
  });

  test("stored positions are used, with a warning only if the mapping disagrees", async () => {
    expectPlaces(await placed(withStored(LONGITUDES)));
    expectPlaces(await placed(withStored(LONGITUDES, { grid_mapping_name: "cubed_sphere" })));
    const moved = withStored(LONGITUDES.map((longitude) => longitude + 90));
    expectPlaces(
      await placed(moved),
      warned(/not used.*10000 km/, "positions"),
      PLACES.map(([longitude, latitude]) => [longitude + 90, latitude]),
    );
    expectPlaces(await placed(moved, "positions"));
  });

  test("the mapping serves where they are all missing", async () =>
    expectPlaces(
      await placed(withStored(LONGITUDES.map(() => Number.NaN))),
      warned(/hold no positions/, "grid-mapping"),
    ));

  test("an ignored mapping places nothing", async () => {
    for (const { field, places } of [
      await placed(grid(), "grid-mapping"),
      await placed(grid({ longitude_of_projection_origin: undefined }), "grid-mapping"),
    ])
      expect([places, field.unplaced]).toEqual([undefined, undefined]);
  });
});
