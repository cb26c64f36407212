// A converted field lies where it did, or says that it has left its mesh.
import { describe, expect, test } from "vitest";
import { describeField } from "../../src/conventions/field.ts";
import { centresOf } from "../../src/convert/coordinates.ts";
import { inDegrees } from "../../src/model/field.ts";
import { whole } from "../../src/model/selection.ts";
import { converted } from "../support/content.js";
import { open } from "../support/files.js";
import {
  draftAt,
  expectedOf,
  fileOf,
  ints,
  outlinesAt,
  POLYGON_TABLE,
  POLYGONS,
  padded,
  ugrid,
  values,
  WRITERS,
} from "../support/mesh-conventions.js";

let files = 0;
async function slice(file, address, to = "netcdf-classic") {
  const warnings = [];
  const warn = ({ text }) => warnings.push(text);
  return { output: await converted(file, `sliced-${files++}`, { addresses: [address], to, warn }), warnings };
}

async function positionsAt(file, path) {
  const source = await open(file);
  const { positions = [] } = (await describeField(source, path)).geometry;
  return Promise.all(
    positions.map(async (axis) => [...(await (await centresOf(source, inDegrees(axis)))(axis.shape.map(whole)))]),
  );
}

describe.each(Object.entries(WRITERS))("%s", (name, writer) => {
  test.each(["netcdf-classic", "hdf5", "cdf3"])("comes along with a level into %s", async (to) => {
    const file = await fileOf(writer.datasets, writer);
    for (const [path, outlines] of expectedOf(writer)) {
      const { output, warnings } = await slice(file, `${path}[1]`, to);
      expect([await outlinesAt(output, path), warnings]).toEqual([outlines, []]);
    }
  });

  test("is cut with its faces and edges, and left with a warning where it cannot be", async () => {
    const file = await fileOf(writer.datasets, writer);
    for (const [path, outlines] of expectedOf(writer)) {
      const { output, warnings } = await slice(file, `${path}[:,2:0:-1]`);
      if (path !== "/onNodes" && name !== "ragged ESMF") {
        expect([await outlinesAt(output, path), warnings]).toEqual([[outlines[2], outlines[1]], []]);
        continue;
      }
      expect((await draftAt(output, path)).topology).toBeUndefined();
      expect(warnings).toEqual([expect.stringContaining("does not fit the slice, so only positions are written")]);
      const before = await positionsAt(file, path);
      expect(await positionsAt(output, path)).toEqual(before.map((axis) => [axis[2], axis[1]]));
    }
  });
});

test("edges that only their order names lose their mesh in a cut", async () => {
  const file = await fileOf(ugrid({}, POLYGON_TABLE, values("/v", { edge: 9 }, { mesh: "mesh", location: "edge" })));
  expect(await outlinesAt((await slice(file, "/v")).output, "/v")).toEqual(await outlinesAt(file, "/v"));
  const { output, warnings } = await slice(file, "/v[2:5]");
  expect((await draftAt(output, "/v")).topology).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining("written without a place")]);
});

test("an index set is cut with its field", async () => {
  const set = ints("/some", { picked: 3 }, [6, 1, 4], {
    cf_role: "location_index_set",
    mesh: "mesh",
    location: "node",
  });
  const file = await fileOf(ugrid({}, POLYGON_TABLE, set, values("/v", { picked: 3 }, { location_index_set: "some" })));
  expect(await outlinesAt((await slice(file, "/v[1:]")).output, "/v")).toEqual((await outlinesAt(file, "/v")).slice(1));
});

test("a cut after which a table would count from another start is refused", async () => {
  const table = ints("/faces", { face: 3, corner: 5 }, padded(POLYGONS, 5, 1, -1));
  const file = await fileOf(ugrid({}, table, values("/v", { face: 3 })));
  await expect(slice(file, "/v[0:1]")).rejects.toThrow(/its faces on \/mesh would change; nothing was written/);
});

test("the mesh's own arrays are cut like any other", async () => {
  const file = await fileOf(WRITERS.MPAS.datasets);
  for (const name of ["lonVertex", "lonCell", "verticesOnCell"]) {
    const { output, warnings } = await slice(file, `/${name}[0:2]`);
    expect([(await open(output)).describe(`/${name}`).shape[0], warnings]).toEqual([2, []]);
  }
});
