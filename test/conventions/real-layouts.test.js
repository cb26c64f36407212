// Products as their own writers lay them out.
import { describe, expect, test } from "vitest";
import { convert } from "../../src/convert/convert.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { baseName } from "../../src/model/path.ts";
import { single } from "../../src/model/selection.ts";
import { plottedOf } from "../../src/plot/layers/fields/plotted.ts";
import { peaksOf } from "../../src/plot/sampling/merged.ts";
import { mergeableOf } from "../../src/plot/sampling/merged-grid.ts";
import { geodesicFrom } from "../../src/sphere/geodesic.ts";
import { QUIET } from "../support/content.js";
import { array, writeFile } from "../support/conventions.js";
import { open, scratch, valuesAt } from "../support/files.js";
import { viewOf } from "../support/layers.js";
import { placed } from "../support/placed.js";
import { plotter } from "../support/plot.js";

let files = 0;
function fileOf(datasets, facts = {}, format = "hdf5") {
  const parents = datasets.flatMap(({ path }) =>
    [...path.matchAll(/(?<=.)\//g)].map(({ index }) => path.slice(0, index)),
  );
  const groups = { ...Object.fromEntries(parents.map((path) => [path, {}])), ...facts };
  return writeFile(scratch(`layout-${files++}`), { format, groups, datasets });
}

async function cutOut(file, path, index) {
  const written = scratch(`layout-${files++}.nc`);
  await convert(await open(file), file, written, { ...QUIET, to: "netcdf-cdf5", addresses: [`${path}[${index}]`] });
  return [written, (await open(written)).children("/").find((one) => one.endsWith(baseName(path)))];
}

const near = (numbers, digits = 4) => numbers.map((number) => expect.closeTo(number, digits));
const placeAt = async (file, path, ...index) => (await (await placed(file, path)).places(index.map(single)))[0];
const [EAST, NORTH] = [{ units: "degrees_east" }, { units: "degrees_north" }];
const UINT16 = integer(2, false);

describe("an HDF-EOS grid that stores its axes", () => {
  const header = (corners, projection) => ({
    "/": {
      "StructMetadata.0": `GROUP=GridStructure GROUP=GRID_1 GridName="g" XDim=4 YDim=2 ${corners} ${projection}
        GROUP=DataField OBJECT=DataField_1 DataFieldName="v" DimList=("YDim","XDim") END_OBJECT END_GROUP END_GROUP END_GROUP`,
    },
  });
  const degrees = (shift) =>
    fileOf(
      [
        array("/lon", { lon: 4 }, (i) => 120 + i + shift, EAST),
        array("/lat", { lat: 2 }, (i) => 40 - i - shift, NORTH),
        array("/v", { lat: 2, lon: 4 }, (i) => i),
      ],
      header("UpperLeftPointMtrs=(120000000,40000000) LowerRightMtrs=(124000000,38000000)", "Projection=HE5_GCTP_GEO"),
      "netcdf-classic",
    );

  test.each([
    [0, 0.5],
    [0.5, 0.5],
    [0.25, 0.25],
  ])("at %d of a cell has its values at %d", async (shift, wanted) => {
    const file = await degrees(shift);
    const [whole, part] = [await placed(file, "/v"), await placed(...(await cutOut(file, "/v", ":,1:")))];
    expect([(await whole.axis(1))[0], (await whole.axis(0))[0]]).toEqual([120 + wanted, 40 - wanted]);
    expect((await part.axis(1))[0]).toBe(121 + wanted);
  });

  test("at the edges in metres has its values in the middles", async () => {
    const file = await fileOf(
      [
        array("/XDim", { XDim: 4 }, (i) => 1e5 * i, { units: "m" }),
        array("/YDim", { YDim: 2 }, (i) => 2e5 - 1e5 * i, { units: "m" }),
        array("/v", { YDim: 2, XDim: 4 }, (i) => i),
      ],
      header(
        "UpperLeftPointMtrs=(0,200000) LowerRightMtrs=(400000,0)",
        "Projection=HE5_GCTP_SNSOID ProjParams=(6000000,0,0,0,0,0,0,0,0,0,0,0,0) SphereCode=-1",
      ),
      "netcdf-classic",
    );
    const [x, y] = [5e4 / 6e6, 15e4 / 6e6];
    expect(await placeAt(file, "/v", 0, 0)).toEqual(near([x / Math.cos(y), y].map((angle) => (angle * 180) / Math.PI)));
  });

  const SINUSOIDAL = header(
    "UpperLeftPointMtrs=(0,200000) LowerRightMtrs=(400000,0)",
    "Projection=HE5_GCTP_SNSOID ProjParams=(6000000,0,0,0,0,0,0,0,0,0,0,0,0) SphereCode=-1",
  );
  const sinusoidal = (xs, ys, facts, dims = { YDim: ys.length, XDim: xs.length }) =>
    fileOf(
      [
        array("/XDim", { XDim: xs.length }, xs, { units: "m", standard_name: "projection_x_coordinate" }),
        array("/YDim", { YDim: ys.length }, ys, { units: "m", standard_name: "projection_y_coordinate" }),
        array("/crs", {}, [0], {
          grid_mapping_name: "sinusoidal",
          longitude_of_central_meridian: 0,
          earth_radius: 6e6,
        }),
        array("/v", dims, (i) => i, facts),
      ],
      SINUSOIDAL,
      "netcdf-classic",
    );
  const inDegrees = (x, y) => near([x / Math.cos(y / 6e6), y].map((metres) => ((metres / 6e6) * 180) / Math.PI));

  describe.each([{}, { grid_mapping: "crs" }])("with %j", (facts) => {
    test.each([
      ["whole", [0, 1e5, 2e5, 3e5], [2e5, 1e5], [0.5e5, 1.5e5]],
      ["cut and reversed", [2e5, 3e5], [1e5, 2e5], [2.5e5, 0.5e5]],
      ["cut, at the middles", [2.5e5, 3.5e5], [1.5e5, 0.5e5], [2.5e5, 1.5e5]],
    ])("%s, has its values in the middles", async (_, xs, ys, first) => {
      expect(await placeAt(await sinusoidal(xs, ys, facts), "/v", 0, 0)).toEqual(inDegrees(...first));
    });

    test("gets a warning where edges skip cells", async () => {
      const { warnings } = await placed(await sinusoidal([1e5, 3e5], [2e5, 1e5], facts), "/v");
      expect(warnings).toEqual([expect.stringMatching(/half a cell off/)]);
    });
  });

  test("goes by the names of its dimensions once it is turned", async () => {
    const { field } = await placed(await sinusoidal([2e5, 3e5], [2e5, 1e5], {}, { XDim: 2, YDim: 2 }), "/v");
    expect(field.dims.map(({ coordinate }) => coordinate.role)).toEqual(["x", "y"]);
  });

  test("at the edges in degrees has its values in the middles once another tool has cut it", async () => {
    const file = await fileOf(
      [
        array("/lon", { lon: 2 }, [122, 123], EAST),
        array("/lat", { lat: 2 }, [39, 40], NORTH),
        array("/v", { lat: 2, lon: 2 }, (i) => i),
      ],
      header("UpperLeftPointMtrs=(120000000,40000000) LowerRightMtrs=(124000000,38000000)", "Projection=HE5_GCTP_GEO"),
      "netcdf-classic",
    );
    const { axis } = await placed(file, "/v");
    expect([...(await axis(1)), ...(await axis(0))]).toEqual([122.5, 123.5, 38.5, 39.5]);
  });
});

test.each([[[1, 2, 3, 4, 5]], [[1, 3, 5]]])(
  "ocean colour lies by its control points %j, and not at the middles of its lines",
  async (columns) => {
    const [lines, points] = [{ number_of_lines: 2 }, { pixel_control_points: columns.length }];
    const file = await fileOf(
      [
        array("/geophysical_data/v", { ...lines, pixels_per_line: 5 }, (i) => i),
        array("/navigation_data/longitude", { ...lines, ...points }, (i) => 19 + columns[i % columns.length], EAST),
        array("/navigation_data/latitude", { ...lines, ...points }, (i) => (i < columns.length ? 0 : 1), NORTH),
        array("/navigation_data/cntl_pt_cols", points, columns),
        array("/scan_line_attributes/clon", lines, [22, 22], EAST),
        array("/scan_line_attributes/clat", lines, [0, 1], NORTH),
      ],
      {},
      "netcdf4",
    );
    expect(await placeAt(file, "/geophysical_data/v", 0, 3)).toEqual(near([23, 0]));
    expect(await placeAt(...(await cutOut(file, "/geophysical_data/v", ":,3:")), 0, 0)).toEqual(near([23, 0]));
  },
);

test("a swath takes its pixels' positions, though the satellite's are nearer", async () => {
  const [track, swath] = [
    [1, 3],
    [1, 3, 4],
  ];
  const file = await fileOf([
    array("/PRODUCT/longitude", swath, (i) => 20 + i, EAST),
    array("/PRODUCT/latitude", swath, (i) => 40 + i, NORTH),
    array("/PRODUCT/GEOLOCATIONS/longitude", track, (i) => i, EAST),
    array("/PRODUCT/GEOLOCATIONS/latitude", track, (i) => i, NORTH),
    array("/PRODUCT/GEOLOCATIONS/v", swath, (i) => i),
  ]);
  expect(await placeAt(file, "/PRODUCT/GEOLOCATIONS/v", 0, 1, 1)).toEqual([25, 45]);
});

test("OCO-2's retrievals lie by their geometry", async () => {
  const file = await fileOf([
    array("/RetrievalGeometry/retrieval_longitude", [3], [20, 21, 22], { Units: "Degrees" }),
    array("/RetrievalGeometry/retrieval_latitude", [3], [40, 41, 42], { Units: "Degrees" }),
    array("/RetrievalResults/xco2", [3], (i) => i),
  ]);
  expect(await placeAt(file, "/RetrievalResults/xco2", 1)).toEqual([21, 41]);
});

test.each([
  ["/All_Data/VIIRS-M13-SDR_All/v", [-999.3, -999.7, 280], {}],
  ["/S1/Tc", [-9999.9, -9999.9, 280], { CodeMissingValue: "-9999.9" }],
])("the fill values of %s are missing", async (path, values, facts) =>
  expect(await valuesAt(await fileOf([array(path, [3], values.map(Math.fround), facts, float(4))]), path)).toEqual([
    null,
    null,
    280,
  ]),
);

describe("AMSR2", () => {
  const channel = (name) => `/Brightness Temperature (${name},H)`;
  const counts = (name, points) =>
    array(channel(name), [2, points], (i) => (i ? 20_000 : 65_535), { "SCALE FACTOR": 0.01 }, UINT16);
  const made = () =>
    fileOf(
      [
        ...["A", "B"].flatMap((horn, shift) => [
          array(`/Longitude of Observation Point for 89${horn}`, [2, 6], (i) => 20 + (i % 6)),
          array(`/Latitude of Observation Point for 89${horn}`, [2, 6], (i) => 40 + shift / 2 + Math.floor(i / 6)),
          counts(`89.0GHz-${horn}`, 6),
        ]),
        counts("36.5GHz", 3),
        array("/Scan Time", [2], [504_921_605, 504_921_607], { UNIT: "sec" }),
      ],
      { "/": { SensorShortName: "AMSR2" } },
    );

  test.each([
    ["89.0GHz-A", [22, 41], 0],
    ["89.0GHz-B", [22, 41.5], 0],
    ["36.5GHz", [24, 41], 1],
  ])("has %s in kelvins at its own positions", async (name, place, warnings) => {
    const file = await made();
    expect(await placeAt(file, channel(name), 1, 2)).toEqual(near(place));
    expect((await placed(file, channel(name))).warnings).toHaveLength(warnings);
    expect(await valuesAt(file, `${channel(name)}[0,:2]`)).toEqual([null, 200]);
  });

  test("counts its scans in TAI93", async () =>
    expect(await valuesAt(await made(), "/Scan Time")).toEqual([
      expect.stringMatching(/^2008-12-31T23:59:59/),
      expect.stringMatching(/^2009-01-01T00:00:00/),
    ]));
});

test.each(["+a=6378.137 +b=6356.752", "+a=6378137 +b=6356752 +units=km"])(
  "KNMI's composite on %s is placed, scaled and dated",
  async (earth) => {
    const path = "/image1/image_data";
    const file = await fileOf([array(path, [2, 3], [65_535, 250, 0, 0, 0, 0], {}, UINT16)], {
      "/geographic": {
        ...{ geo_column_offset: 300, geo_row_offset: 4000, geo_pixel_size_x: 1, geo_pixel_size_y: -1 },
        ...{ geo_number_rows: 2, geo_number_columns: 3 },
      },
      "/geographic/map_projection": { projection_proj4_params: `+proj=stere +lat_0=90 +lon_0=0 +lat_ts=60 ${earth}` },
      "/image1/calibration": { calibration_formulas: "GEO=0.5*PV+-32.0", calibration_missing_data: 65_535 },
      "/overview": { product_datetime_start: "04-NOV-2020;11:00:00.000" },
    });
    expect((await placed(file, path)).field.period).toEqual(["2020-11-04T11:00:00Z"]);
    for (const [one, where] of [[file, path], await cutOut(file, path, ":,:")]) {
      // By PROJ.
      expect(await placeAt(one, where, 1, 2)).toEqual(near([4.3231462, 52.8059341], 6));
      expect(await valuesAt(one, `${where}[0,:2]`)).toEqual([null, 93]);
    }
  },
);

describe("positions without units", () => {
  const gridOf = (step) =>
    fileOf(
      [
        array("/lon", { lon: 4 }, (i) => i * step),
        array("/lat", { lat: 4 }, (i) => i * step),
        array("/v", { lat: 4, lon: 4 }, (i) => i),
      ],
      {},
      "netcdf-classic",
    );

  test("between round ends are degrees", async () =>
    expect((await placed(await gridOf(1 / 3), "/v")).warnings).toEqual([expect.stringMatching(/in degrees/)]));

  test("in radians say so in a slice", async () => {
    const { field } = await placed(...(await cutOut(await gridOf(Math.PI / 8), "/v", ":1,1:")));
    expect(field.dims.map(({ coordinate }) => coordinate.units)).toEqual(["radians", "radians"]);
  });
});

test("a sweep in a group of CfRadial 2 stands at the root's site, over a plain plane too", async () => {
  const file = await fileOf(
    [
      ...Object.entries({ longitude: 8.5, latitude: 47.3, altitude: 900 }).map(([name, value]) =>
        array(`/${name}`, {}, [value]),
      ),
      array("/sweep_0/azimuth", { azimuth: 8 }, (i) => 45 * i, { units: "degrees" }),
      array("/sweep_0/elevation", { azimuth: 8 }, () => 0.5, { units: "degrees" }),
      array("/sweep_0/range", { range: 3 }, (i) => 500 + 1000 * i, { units: "meters" }),
      array("/plane/lon", { lon: 2 }, [8, 9], EAST),
      array("/plane/lat", { lat: 2 }, [47, 48], NORTH),
      array("/plane/v", { lat: 2, lon: 2 }, (i) => i),
      array("/sweep_0/v", { azimuth: 8, range: 3 }, (i) => i),
    ],
    { "/": { Conventions: "Cf/Radial-2.0" } },
    "netcdf4",
  );
  const { scene } = await plotter(file)("/sweep_0/v", { view: "map" });
  expect(scene.fields[0].site).toMatchObject({ longitude: 8.5, latitude: 47.3, height: 900, elevation: 0.5 });
  const over = await plotter(file).show(viewOf([{ path: "/plane/v" }, { path: "/sweep_0/v" }], { view: "heatmap" }));
  const sweep = plottedOf(over.scene.layers[1].fields[0]);
  expect(sweep.sampleAt(geodesicFrom(8.5, 47.3, 90)(1600), over.picture.panels[0].space).index).toEqual([2, 1]);
});

test("a sweep on a map has its lone echo for a peak, and no step at north", async () => {
  const file = await fileOf(
    [
      array("/longitude", {}, [8]),
      array("/latitude", {}, [47]),
      array("/azimuth", { azimuth: 360 }, (i) => i + 0.5, { units: "degrees" }),
      array("/range", { range: 100 }, (i) => 500 + 1000 * i, { units: "meters" }),
      array("/v", { azimuth: 360, range: 100 }, (i) => (i === 9050 ? 900 : Math.floor(i / 100))),
    ],
    { "/": { Conventions: "CF/Radial" } },
    "netcdf-classic",
  );
  const [{ laid, rays, merging }] = (await plotter(file)("/v", { view: "map" })).scene.fields;
  expect(peaksOf(mergeableOf(laid.grid), merging).map(({ column, row }) => [rays[column], row])).toEqual([[90, 50]]);
});

test.each([
  [8, []],
  [10, [expect.stringMatching(/may be shifted, since Along is 10 in StructMetadata, but 8/)]],
])("a swath of 8 rows whose dimension map is for %d", async (declared, doubts) => {
  const dimension = (name, size) => `OBJECT=D DimensionName="${name}" Size=${size} END_OBJECT`;
  const map = (geo, data) => `OBJECT=M GeoDimension="${geo}" DataDimension="${data}" Offset=0 Increment=2 END_OBJECT`;
  const position = (name) => `OBJECT=G GeoFieldName="${name}" DimList=("Rows","Columns") END_OBJECT`;
  const header = `GROUP=SwathStructure GROUP=SWATH_1 SwathName="s"
    GROUP=Dimension ${dimension("Along", declared)} ${dimension("Across", 6)} END_GROUP
    GROUP=DimensionMap ${map("Rows", "Along")} ${map("Columns", "Across")} END_GROUP
    GROUP=GeoField ${position("Longitude")} ${position("Latitude")} END_GROUP
    GROUP=DataField OBJECT=F DataFieldName="v" DimList=("Along","Across") END_OBJECT END_GROUP END_GROUP END_GROUP`;
  const ties = { Rows: 4, Columns: 3 };
  const datasets = [
    array("/Longitude", ties, (i) => 10 + (i % 3), EAST),
    array("/Latitude", ties, (i) => 20 + Math.floor(i / 3), NORTH),
    array("/v", { Along: 8, Across: 6 }, (i) => i),
  ];
  const file = await fileOf(datasets, { "/": { "StructMetadata.0": header } }, "netcdf-classic");
  const { field, warnings } = await placed(file, "/v");
  expect([field.geometry.geographic, warnings]).toEqual([true, doubts]);
});
