// What comes with a slice, and what its attributes then say.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { convert } from "../../src/convert/convert.ts";
import { float, integer } from "../../src/model/data-type.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { attributeDatum } from "../../src/time/datum-of.ts";
import { QUIET } from "../support/content.js";
import { array, CONVENTIONS, writeFile } from "../support/conventions.js";
import { open, scratch, upTo, valuesAt } from "../support/files.js";

const FLOAT_FILL = 15 * 2 ** 119;
let files = 0;
const fileOf = (datasets, format = "netcdf-classic", groups = {}) =>
  writeFile(scratch(`in-${files++}`), { format, groups, datasets });

async function run(input, addresses, to = "netcdf-classic", options = {}) {
  const output = options.output ?? scratch(`out-${files++}`);
  const source = ignoring(await open(input), options.ignore ?? []);
  await convert(source, input, output, { ...QUIET, addresses, to, ...options });
  return output;
}

async function attributesAt(path, node) {
  const { attributes } = (await open(path)).describe(node);
  return Object.fromEntries(attributes.map((attribute) => [attribute.name, attributeDatum(attribute)]));
}

const namesIn = async (path) =>
  (await open(path))
    .children("/")
    .map((child) => child.slice(1))
    .sort();
const same = (i) => i;

describe("a slice", () => {
  test("brings what it depends on, and what that does, cut to match", async () => {
    const input = await fileOf([
      array("/time", { time: 3 }, same, { units: "days since 2000-01-01", climatology: "seasons" }),
      array("/seasons", { time: 3, nv: 2 }, same),
      array("/lev", { lev: 2 }, same, { formula_terms: "sigma: lev ps: ps ptop: top" }),
      array("/ps", { time: 3, x: 4 }, same),
      array("/top", {}, [10]),
      array("/lon", { x: 4 }, same, { bounds: "corners" }),
      array("/corners", { x: 4, corner: 3 }, same),
      array("/area", { x: 4 }, same),
      array("/flag", { time: 3, x: 4 }, same),
      array("/crs", {}, [0], { grid_mapping_name: "latitude_longitude" }),
      array("/other", { x: 4 }, same),
      array("/t", { time: 3, lev: 2, x: 4 }, same, {
        cell_measures: "area: area",
        ancillary_variables: "flag",
        grid_mapping: "crs: lon",
        actual_range: [0, 23],
      }),
    ]);
    const output = await run(input, ["/t[1,:,::-2]"]);
    expect((await namesIn(output)).join(" ")).toBe("area corners crs flag lev lon ps seasons t time top");
    expect(await valuesAt(output, "/ps")).toEqual([7, 5]);
    expect(await valuesAt(output, "/corners")).toEqual([9, 10, 11, 3, 4, 5]);
    expect(await valuesAt(output, "/seasons")).toEqual(await valuesAt(input, "/seasons[1]"));
    expect(await attributesAt(output, "/t")).toEqual({
      cell_measures: "area: area",
      ancillary_variables: "flag",
      grid_mapping: "crs: lon",
      coordinates: "time",
    });
    const twice = await run(input, ["/t[0]", "/flag[2]"]);
    expect(await attributesAt(twice, "/t")).toMatchObject({ coordinates: "time", ancillary_variables: "flag_2" });
    expect(await attributesAt(twice, "/flag")).toMatchObject({ coordinates: "time_2 lon" });
  });

  test("keeps a mesh whose faces are cut, and only the positions of nodes that are", async () => {
    const input = await fileOf([
      array("/mesh", {}, [0], {
        cf_role: "mesh_topology",
        topology_dimension: 2,
        node_coordinates: "lon lat",
        face_node_connectivity: "nodes",
        face_face_connectivity: "beside",
      }),
      array("/lon", { node: 4 }, [0, 1, 1, 0], { units: "degrees_east" }),
      array("/lat", { node: 4 }, [0, 0, 1, 1], { units: "degrees_north" }),
      array("/nodes", { face: 2, three: 3 }, [0, 1, 2, 0, 2, 3], {}, integer(4)),
      array("/beside", { face: 2, three: 3 }, [-1, -1, 1, 0, -1, -1], {}, integer(4)),
      array("/depth", { face: 2 }, same, { mesh: "mesh", location: "face" }),
      array("/level", { node: 4 }, same, { mesh: "mesh", location: "node" }),
    ]);
    const faces = await run(input, ["/depth[1:]"]);
    expect(await namesIn(faces)).toEqual(["depth", "lat", "lon", "mesh", "nodes"]);
    expect(await valuesAt(faces, "/nodes")).toEqual([0, 2, 3]);
    expect(await attributesAt(faces, "/mesh")).not.toHaveProperty("face_face_connectivity");
    const warnings = [];
    const nodes = await run(input, ["/level[1:3]"], "netcdf-classic", { warn: ({ text }) => warnings.push(text) });
    expect(await namesIn(nodes)).toEqual(["lat", "level", "lon"]);
    expect(await attributesAt(nodes, "/level")).toEqual({ coordinates: "lon lat" });
    expect(warnings).toEqual([expect.stringContaining("/mesh does not fit")]);
    await expect(run(input, ["/depth[0]"])).rejects.toThrow(/would lose its place on \/mesh/);
  });

  test("counts the samples of each feature anew, and does not cut geometries", async () => {
    const input = await fileOf([
      array("/count", { station: 3 }, [2, 3, 2], { sample_dimension: "obs" }, integer(4)),
      array("/id", { station: 3 }, [7, 8, 9], { cf_role: "timeseries_id" }, integer(4)),
      array("/rain", { obs: 7 }, same),
      array("/shapes", {}, [0], { geometry_type: "line", node_count: "count", node_coordinates: "rain" }),
      array("/flow", { station: 3 }, same, { geometry: "shapes" }),
    ]);
    const output = await run(input, ["/rain[2:7:2]"]);
    expect([await valuesAt(output, "/count"), await valuesAt(output, "/id")]).toEqual([
      [0, 2, 1],
      [7, 8, 9],
    ]);
    await expect(run(input, ["/rain[::-1]"])).rejects.toThrow(/\/count divides it/);
    expect(await namesIn(await run(input, ["/flow"]))).toEqual(["count", "flow", "id", "rain", "shapes"]);
    await expect(run(input, ["/flow[1:]"])).rejects.toThrow(/\/count counts the nodes/);
  });

  test("of staggered winds brings the angle at the points between them", async () => {
    const [mass, x, y] = [{ south_north: 3, west_east: 4 }, { west_east_stag: 5 }, { south_north_stag: 4 }];
    const input = await fileOf([
      array("/U", { south_north: 3, ...x }, same),
      array("/V", { ...y, west_east: 4 }, same),
      array("/COSALPHA", mass, same),
      array("/SINALPHA", mass, same),
    ]);
    const output = await run(input, ["/U[1:3,1:4]", "/V[1:4,1:3]"]);
    expect(await namesIn(output)).toEqual(["COSALPHA", "SINALPHA", "U", "V"]);
    expect(await valuesAt(output, "/SINALPHA")).toEqual([5, 6, 9, 10]);
  });

  test("moves GDAL's GeoTransform to its own first pixel", async () => {
    const crs = {
      grid_mapping_name: "mercator",
      longitude_of_projection_origin: 0,
      standard_parallel: 0,
      earth_radius: 6e6,
    };
    const input = await fileOf([
      array("/crs", {}, [0], { ...crs, GeoTransform: "100 10 0 500 0 -10" }),
      array("/band", { y: 4, x: 6 }, same, { grid_mapping: "crs" }),
    ]);
    // The first pixel's centre is at 125, 485, and the pixel is now 20 wide.
    expect((await attributesAt(await run(input, ["/band[1:,2::2]"]), "/crs")).GeoTransform).toBe("115 20 0 490 0 -10");
  });

  test("rewrites FITS keywords, with SIP's polynomials", async () => {
    const keywords = { CTYPE1: "RA---TAN-SIP", CTYPE2: "DEC--TAN-SIP", CRVAL1: 80, CRVAL2: 10, CRPIX1: 5, CRPIX2: 3 };
    const more = { CDELT1: -0.5, CDELT2: 0.5, NAXIS1: 9, NAXIS2: 6, A_ORDER: 2, B_ORDER: 2, A_2_0: 0.01, B_2_0: 0.02 };
    const input = await fileOf([array("/sky/image", [6, 9], same)], "hdf5", { "/sky": { ...keywords, ...more } });
    const output = await run(input, ["/sky/image[4::-1,2::2]"], "hdf5");
    const cut = { CRPIX1: 2, CRPIX2: 3, CDELT1: -1, CDELT2: -0.5, NAXIS1: 4, NAXIS2: 5, A_2_0: 0.02, B_2_0: -0.08 };
    expect(await attributesAt(output, "/sky/image")).toEqual({ ...keywords, ...more, ...cut });
    expect(await attributesAt(output, "/sky")).toEqual({});
  });

  test("makes NXdata's and ISTP's attributes count the dimensions that are left", async () => {
    const nexus = await writeFile(scratch("nexus"), CONVENTIONS.nexus([3, 5, 5], 0));
    expect(await attributesAt(await run(nexus, ["/entry/data/counts[1]"], "hdf5"), "/entry/data")).toEqual({
      NX_class: "NXdata",
      signal: "counts",
      axes: ["y", "x"],
      y_indices: 0,
      x_indices: 1,
    });
    const istp = await writeFile(scratch("istp"), CONVENTIONS.istp([3, 4, 4], 0));
    const flux = await attributesAt(await run(istp, ["/flux[:,1,::-2]"], "cdf3"), "/flux");
    expect(flux).toMatchObject({ DEPEND_0: "Epoch", DEPEND_1: "pitch", VALIDMAX: [55, 25], coordinates: "energy" });
    expect(flux).not.toHaveProperty("DEPEND_2");
  });
});

describe("what only comes along", () => {
  const pair = { class: "compound", members: [{ name: "a", type: float(8) }] };

  test("takes a type that the target has, or is left out with a warning", async () => {
    const input = await fileOf(
      [
        array("/time", { time: 2 }, [0n, 2n ** 40n], { units: "seconds since 1970-01-01" }, integer(8)),
        array("/flag", { time: 2 }, [200, 255], { _FillValue: [integer(1, false), 255] }, integer(1, false)),
        array("/detail", { time: 2 }, [[1], [2]], {}, pair),
        array("/rain", { time: 2 }, same, { ancillary_variables: "detail flag" }),
      ],
      "netcdf4",
      { "/": { title: "Rain", serial: [integer(8), 2n ** 40n] } },
    );
    const warnings = [];
    const output = await run(input, ["/rain"], "netcdf-classic", { warn: ({ text }) => warnings.push(text) });
    expect(await valuesAt(output, "/time")).toEqual(await valuesAt(input, "/time"));
    expect(await valuesAt(output, "/flag")).toEqual([200, null]);
    expect(await attributesAt(output, "/rain")).toEqual({ ancillary_variables: "flag" });
    expect(await attributesAt(output, "/")).toEqual({ title: "Rain" });
    expect(warnings).toEqual([expect.stringContaining("/@serial, /detail")]);
    await expect(run(input, ["/flag"])).rejects.toThrow("/flag (uint8)");
    await expect(run(input, [])).rejects.toThrow("/@serial (int64)");
  });

  test("includes the dimensions that gathered points count along", async () => {
    const input = await fileOf([
      array("/land", { land: 3 }, [0, 2, 5], { compress: "row column" }, integer(4)),
      array("/soil", { land: 3 }, same),
      array("/mask", { row: 2, column: 3 }, same),
    ]);
    const output = await run(input, ["/soil[1:]"]);
    expect(await namesIn(output)).toEqual(["column", "land", "row", "soil"]);
    expect(await valuesAt(output, "/column")).toEqual([0, 1, 2]);
  });

  test("includes SGRID's topology, unless the slice cuts its grid", async () => {
    const input = await fileOf([
      array("/grid", {}, [0], {
        cf_role: "grid_topology",
        topology_dimension: 1,
        node_dimensions: "node",
        face_dimensions: "face: node (padding: none)",
        node_coordinates: "corner",
        face_coordinates: "middle",
      }),
      array("/corner", { node: 4 }, same),
      array("/middle", { face: 3 }, (i) => i + 0.5),
      array("/level", { run: 2, face: 3 }, same, { grid: "grid", location: "face" }),
    ]);
    expect(await namesIn(await run(input, ["/level[0]"]))).toEqual(["corner", "grid", "level", "middle"]);
    const cut = await run(input, ["/level[:,1:]"]);
    expect(await attributesAt(cut, "/level")).toEqual({ coordinates: "middle" });
    expect(await valuesAt(cut, "/middle")).toEqual([1.5, 2.5]);
  });
});

describe("missing values", () => {
  test("by ISTP's limits get CF's in NetCDF, or a warning where those cannot say the same", async () => {
    const limited = (name, VALIDMAX) => array(name, [2, 2], same, { VALIDMIN: -1e9, VALIDMAX }, integer(2));
    const input = await fileOf([limited("/some", 2.5), limited("/none", 3), limited("/columns", [9, 2])], "cdf3");
    const warnings = [];
    const output = await run(input, [], "netcdf-classic", { warn: ({ text }) => warnings.push(text) });
    expect(await attributesAt(output, "/some")).toEqual({ VALIDMIN: -1e9, VALIDMAX: 2.5, valid_max: 2 });
    expect(await attributesAt(output, "/none")).not.toHaveProperty("valid_max");
    expect(await valuesAt(output, "/columns")).toEqual([0, 1, 2, null]);
    expect(warnings).toEqual([expect.stringMatching(/^\/columns: NetCDF's tools will show/)]);
  });

  test("are the same in a column that is cut out alone, even if its limits are no range", async () => {
    const input = await fileOf([array("/b", [2, 2], [5, 5, 7, 7], { VALIDMIN: [0, 0], VALIDMAX: [0, 6] })], "cdf3");
    expect(await valuesAt(input, "/b")).toEqual([5, 5, 7, null]);
    expect(await valuesAt(await run(input, ["/b[:,0]"], "cdf3"), "/b")).toEqual([5, 7]);
    expect(await valuesAt(await run(input, ["/b[:,1]"], "cdf3"), "/b")).toEqual([5, null]);
  });

  test("get a mark where the target's tools would not know them, and only there", async () => {
    const input = await fileOf([
      array("/gap", { n: 2 }, [1, FLOAT_FILL], {}, float(4)),
      array("/full", { n: 2 }, same),
    ]);
    const output = await run(input, [], "hdf5");
    expect(await valuesAt(output, "/gap")).toEqual([1, null]);
    expect(await attributesAt(output, "/gap")).toHaveProperty("_FillValue");
    expect(await attributesAt(output, "/full")).not.toHaveProperty("_FillValue");
    const istp = await fileOf([array("/b", [2], [1, Math.fround(-1e31)], { FILLVAL: -1e31 }, float(4))], "cdf3");
    const { attributes } = (await open(await run(istp, []))).describe("/b");
    expect(attributes.find(({ name }) => name === "_FillValue")).toMatchObject({ type: float(4) });
  });

  test("are not made of values that equal NetCDF's default fill", async () => {
    const every = upTo(2 ** 16);
    const input = await fileOf(
      [
        array("/saturated", [3], [0, 65_534, 65_535], {}, integer(2, false)),
        array("/every", [2 ** 16], every, {}, integer(2, false)),
      ],
      "hdf5",
    );
    const output = await run(input, [], "netcdf-cdf5");
    expect(await valuesAt(output, "/saturated")).toEqual([0, 65_534, 65_535]);
    expect(await attributesAt(output, "/saturated")).toEqual({ _FillValue: 65_533 });
    expect(await valuesAt(output, "/every")).toEqual(every);
  });
});

test("CDF's times get CF's units in NetCDF, where no leap second makes those untrue", async () => {
  const tt2000 = (name, seconds) =>
    array(
      name,
      [2],
      seconds.map((second) => BigInt(second) * 10n ** 9n),
      {},
      { class: "time", kind: "tt2000" },
    );
  const output = await run(
    await fileOf([tt2000("/recent", [6e8, 7e8]), tt2000("/across", [0, 7e8])], "cdf3"),
    [],
    "netcdf-cdf5",
  );
  // TT2000 starts at 11:58:55.816 UTC, and five leap seconds have passed since.
  expect((await attributesAt(output, "/recent")).units).toBe("nanoseconds since 2000-01-01 11:58:50.816");
  expect(await attributesAt(output, "/across")).not.toHaveProperty("units");
});

describe.each(["netcdf4", "netcdf-classic", "hdf5", "cdf3"])("an append to %s", (to) => {
  const series = (name, since, meridian) =>
    fileOf([
      array("/time", { time: 2 }, same, { units: `days since ${since}-01-01`, bounds: "spans" }),
      array("/spans", { time: 2, nv: 2 }, same),
      array("/crs", {}, [0], { grid_mapping_name: "latitude_longitude", longitude_of_prime_meridian: meridian }),
      array(name, { time: 2 }, same, { grid_mapping: "crs", cell_methods: "time: sum" }),
    ]);
  const append = (input, address, output) => run(input, [address], to, { output, existing: "append" });

  test("shares what means the same, and gives the newcomer its own of the rest", async () => {
    const output = await run(await series("/a", 2000, 0), [], to);
    await append(await series("/b", 2000, 0), "/b", output);
    await append(await series("/c", 2020, 5), "/c", output);
    expect(await namesIn(output)).toEqual(["a", "b", "c", "crs", "crs_2", "spans", "spans_2", "time", "time_2"]);
    expect(await attributesAt(output, "/c")).toMatchObject({ grid_mapping: "crs_2", cell_methods: "time_2: sum" });
    expect(await valuesAt(output, "/spans_2[0]")).toEqual(["2020-01-01T00:00:00", "2020-01-02T00:00:00"]);
    const csv = readFileSync(await run(output, ["/a[1]", "/b[1]", "/c[1]"], "csv"), "utf8");
    expect(csv).toBe("time,a,b\n2000-01-02T00:00:00,1,1\n\ntime_2,c\n2020-01-02T00:00:00,1\n");
  });

  test("tells two stations apart by their ids", async () => {
    const station = (name, id) =>
      fileOf([
        array("/station", {}, [id], { cf_role: "timeseries_id" }),
        array(name, { n: 2 }, same, { coordinates: "station" }),
      ]);
    const output = await append(await station("/b", 8), "/b", await run(await station("/a", 7), [], to));
    expect(await attributesAt(output, "/b")).toMatchObject({ coordinates: "station_2" });
  });

  test("lets neither side take the other's coordinates", async () => {
    const bare = await fileOf([array("/bare", { time: 2 }, same)]);
    const dated = await series("/a", 2000, 0);
    for (const [first, second, address] of [
      [bare, dated, "/a"],
      [dated, bare, "/bare"],
    ]) {
      const output = await append(second, address, await run(first, [], to));
      const csv = readFileSync(await run(output, ["/a[1]", "/bare[1:]"], "csv"), "utf8");
      expect(csv).toMatch(/^time(_2)?,a\n2000-01-02T00:00:00,1\n\ntime(_2)?,bare\n1,1\n$/);
    }
  });
});

test("an append is refused where the newcomer would inherit a place", async () => {
  const keywords = {
    CTYPE1: "RA---TAN",
    CTYPE2: "DEC--TAN",
    CRVAL1: 1,
    CRVAL2: 2,
    CRPIX1: 1,
    CRPIX2: 1,
    CDELT1: 1,
    CDELT2: 1,
  };
  const output = await fileOf([array("/sky", [2, 2], same)], "hdf5", { "/": keywords });
  const before = readFileSync(output);
  const plain = await fileOf([array("/plain", [2, 2], same)], "hdf5");
  await expect(run(plain, ["/plain"], "hdf5", { output, existing: "append" })).rejects.toThrow(
    /\/plain would not mean the same/,
  );
  expect(readFileSync(output).equals(before)).toBe(true);
});

describe("CSV and NPY", () => {
  const npy = (path, Kind) => {
    const bytes = readFileSync(path);
    return [...new Kind(Uint8Array.from(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer)];
  };

  test("are decoded as `read` decodes, and say what was hidden", async () => {
    const input = await fileOf(
      [
        array("/unsigned", { n: 2 }, [10, -56], { _Unsigned: "true" }, integer(1)),
        array("/unwritten", { n: 2 }, [1, -32_767], {}, integer(2)),
        array("/ranged", { n: 2 }, [1, -999], { valid_range: [0, 100] }),
        array("/large", { n: 2 }, [2n ** 60n + 1n, -1n], {}, integer(8)),
        array("/large_gap", { n: 2 }, [2n ** 60n + 1n, -1n], { _FillValue: [integer(8), -1n] }, integer(8)),
      ],
      "netcdf-cdf5",
    );
    const warnings = [];
    const decoded = async (path, Kind, ignore) =>
      npy(await run(input, [path], "npy", { ignore, warn: ({ text }) => warnings.push(text) }), Kind);
    expect(await decoded("/unsigned", Uint8Array)).toEqual([10, 200]);
    expect(await decoded("/unwritten", Float32Array)).toEqual([1, Number.NaN]);
    expect(await decoded("/ranged", Float64Array)).toEqual([1, Number.NaN]);
    expect(await decoded("/ranged", Float64Array, ["valid-range"])).toEqual([1, -999]);
    expect(await decoded("/large", BigInt64Array)).toEqual([2n ** 60n + 1n, -1n]);
    await expect(decoded("/large_gap", Float64Array)).rejects.toThrow(/too large/);
    expect(warnings).toEqual([expect.stringMatching(/^\/ranged: valid_range hides 1 of 2 values/)]);
  });

  test("have a sweep's values, and CSV its computed axes", async () => {
    const input = await writeFile(scratch("odim"), CONVENTIONS.odim([4, 4], 0));
    const address = "/dataset1/data1/data[1,:2]";
    expect(npy(await run(input, [address], "npy"), Float64Array)).toEqual([Number.NaN, 9.5]);
    expect(readFileSync(await run(input, [address], "csv"), "utf8")).toBe(
      "azimuth,range,data\n135,250,\n135,750,9.5\n",
    );
  });
});
