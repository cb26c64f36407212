// The habits of particular products. Expected places follow from symmetry, or from a mapping's origin.
import { expect, test } from "vitest";
import { axis, mappedGrid, memorySource, placing, worstMiss } from "../support/mapped-grid.js";

const RADIUS = 6_371_000;
const DEGREE = (RADIUS * Math.PI) / 180;
const SURVEY_FOOT = 1200 / 3937;
const SINUSOIDAL = { grid_mapping_name: "sinusoidal", longitude_of_projection_origin: 20 };
const ON_SPHERE = { ...SINUSOIDAL, earth_radius: RADIUS };
const HEIGHT = 35_786_400;
const SATELLITE = {
  grid_mapping_name: "geostationary",
  longitude_of_projection_origin: 0,
  perspective_point_height: HEIGHT,
  sweep_angle_axis: "y",
  earth_radius: RADIUS,
};
/** The scan angle at which that satellite sees 30 degrees east on the equator. */
const SCAN = Math.atan2(RADIUS / 2, RADIUS + HEIGHT - (RADIUS * Math.sqrt(3)) / 2);

const placed = async (datasets) => placing(memorySource(datasets));
const point = (mapping, x, y, units) => mappedGrid(mapping, [x], [y], units);

async function expectAt(datasets, place, ...patterns) {
  const { places, warnings } = await placed(datasets);
  expect(warnings.map(({ text }) => text)).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
  expect(worstMiss(places.slice(0, 1), [place])).toBeLessThan(0.1);
}

test("Meteosat Third Generation's x counts westwards, unless it is packed with a positive scale", async () => {
  const grid = point(SATELLITE, SCAN, 0, "radian");
  const titled = (more) => ({
    ...grid,
    "/x": { ...grid["/x"], long_name: "azimuth angle encoded as column", ...more },
  });
  const named = { "/mtg_geos_projection": SATELLITE, "/v": { ...grid["/v"], grid_mapping: "mtg_geos_projection" } };
  await expectAt(grid, [30, 0]);
  await expectAt({ ...grid, ...named }, [-30, 0]);
  await expectAt(titled({ values: [-1], scale_factor: -SCAN }), [-30, 0]);
  await expectAt(titled({ values: [1], scale_factor: SCAN }), [30, 0]);
});

test("scan angles that were multiplied by the height, and kept their units", async () =>
  expectAt(point(SATELLITE, SCAN * HEIGHT, 0, "rad"), [30, 0], /x is taken as a length/));

test("RACMO's pole lies beyond the true one", async () => {
  const proj4_params = "-m 57.295779506 +proj=ob_tran +o_proj=latlon +o_lat_p=-180.0 +lon_0=10.0";
  const pole = { grid_north_pole_latitude: -180, grid_north_pole_longitude: -170 };
  await expectAt(
    point({ grid_mapping_name: "rotated_latitude_longitude", ...pole }, 0, 20, "rotated degrees"),
    [10, -70],
  );
  await expectAt(point({ proj4_params }, 0, 20, "degrees"), [10, -70]);
});

test("a degree is a degree, whatever size well-known text gives it", async () => {
  const spatial_ref = `PROJCS["s",GEOGCS["g",DATUM["D_unknown",SPHEROID["s",${RADIUS},0]],UNIT["Degree",0.000224719]],
    PROJECTION["Sinusoidal"],PARAMETER["central_meridian",20],UNIT["Meter",1]]`;
  await expectAt(point({ spatial_ref }, 0, 60 * DEGREE, "m"), [20, 60]);
});

test.each([{ radius_of_sphere: RADIUS }, { semi_major: RADIUS, semi_minor: RADIUS }, { semimajor_axis: RADIUS }])(
  "the Earth's figure as %j",
  async (figure) => expectAt(point({ ...SINUSOIDAL, ...figure }, 0, 60 * DEGREE, "m"), [20, 60]),
);

test.each([{ latitude_of_true_scale: -30 }, { spatial_proj4: "+proj=stere +lat_0=-90 +lat_ts=-30" }])(
  "a polar grid's true scale as %j",
  async (parallel) => {
    const mapping = {
      grid_mapping_name: "polar_stereographic",
      straight_vertical_longitude_from_pole: 0,
      latitude_of_projection_origin: -90,
      scale_factor_at_projection_origin: 1,
      earth_radius: RADIUS,
    };
    const { places } = await placed(point({ ...mapping, ...parallel }, 0, 1.5 * RADIUS, "m"));
    expect(worstMiss(places, [[0, 0]])).toBeLessThan(0.1);
  },
);

test.each([{ false_northing: 1e7 }, { proj4text: "+proj=utm +zone=18 +south" }])(
  "a southern UTM zone without a sign, by %j",
  async (south) => {
    const mapping = { grid_mapping_name: "universal_transverse_mercator", utm_zone_number: 18, ...south };
    await expectAt(point(mapping, 500_000, 1e7, "m"), [-75, 0]);
  },
);

test("RegCM's false origin is in metres beside axes in kilometres, as its PROJ string shows", async () => {
  const proj4_params = `+proj=sinu +lon_0=20 +x_0=-6000. +y_0=-6000. +R=${RADIUS}`;
  await expectAt(
    point({ ...ON_SPHERE, false_easting: -6000, false_northing: -6000, proj4_params }, -6, -6, "km"),
    [20, 0],
  );
});

test("a system in survey feet, whatever its axes are called", async () => {
  const mapping = { proj4: `+proj=sinu +lon_0=20 +x_0=2000000 +R=${RADIUS} +units=us-ft` };
  await expectAt(point(mapping, 2e6 / SURVEY_FOOT, 0, "ft"), [20, 0]);
  await expectAt(point(mapping, 2e6 / SURVEY_FOOT, 0, "m"), [20, 0], /suggest that unit/);
  await expectAt(point(mapping, 2e6, 0, "m"), [20, 0], /suggest metres/);
});

test("axes without units are not metres in silence, unless the PROJ string says so", async () => {
  const proj4 = `+proj=sinu +R=${RADIUS}`;
  await expectAt(point({ proj4 }, DEGREE, 0), [1, 0], /x has no units/, /y has no units/);
  await expectAt(point({ proj4: `${proj4} +units=m` }, DEGREE, 0), [1, 0]);
});

test("axes that number the cells are no x and y", async () => {
  const proj4 = `+proj=sinu +R=${RADIUS} +units=m`;
  expect((await placed(mappedGrid({ proj4 }, [0, 1, 2], [1, 2]))).field.unplaced).toMatch(/only number the cells/);
  await expectAt(mappedGrid({ proj4, GeoTransform: `0 ${2 * DEGREE} 0 1 0 -2` }, [0, 1, 2], [1, 2]), [1, 0]);
  await expectAt(mappedGrid({ proj4 }, [0, 1, 2], [0, 1], "m"), [0, 0]);
});

test("a grid that moves is unplaced, and says why", async () => {
  const { field } = await placed({
    "/crs": ON_SPHERE,
    "/east": { dims: { time: 2, i: 1 }, values: [0, 9], units: "m", standard_name: "projection_x_coordinate" },
    "/y": axis("y", [0], { units: "m", standard_name: "projection_y_coordinate" }),
    "/v": { dims: { time: 2, y: 1, i: 1 }, grid_mapping: "crs", coordinates: "east" },
  });
  expect(field.unplaced).toMatch(/more than two dimensions/);
});

test("a section along a parallel is not guessed to be a map", async () => {
  const { places, warnings } = await placed({
    "/crs": { grid_mapping_name: "latitude_longitude" },
    "/band": axis("band", [3, 5]),
    "/lon": axis("lon", [10, 20], { units: "degrees_east" }),
    "/v": { dims: { band: 2, lon: 2 }, grid_mapping: "crs" },
  });
  expect([places, warnings]).toEqual([undefined, []]);
});

test("a tile with one corner on the Earth is sound", async () => {
  const xs = Array.from({ length: 30 }, (_, i) => (179.5 + i) * DEGREE);
  await expectAt(mappedGrid(ON_SPHERE, xs, [0], "m"), [-160.5, 0]);
  expect((await placed(mappedGrid(ON_SPHERE, xs.slice(1), [0], "m"))).warnings).toHaveLength(1);
});

test("stored positions may have been shifted to WGS 84 from another ellipsoid", async () => {
  const dims = { y: 1, x: 2 };
  const shifted = (figure) => ({
    ...mappedGrid({ ...SINUSOIDAL, ...figure }, [0, 50], [0], "m"),
    "/lon": { dims, values: [20.001, 20.00145], units: "degrees_east" },
    "/lat": { dims, values: [0, 0], units: "degrees_north" },
    "/v": { dims, grid_mapping: "crs", coordinates: "lon lat" },
  });
  await expectAt(shifted({ reference_ellipsoid_name: "Airy 1830" }), [20.001, 0]);
  await expectAt(shifted({ reference_ellipsoid_name: "WGS 84" }), [20.001, 0], /111 m/);
});
