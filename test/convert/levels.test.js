import { expect, test } from "vitest";
import { converted } from "../support/content.js";
import { array, writeFile } from "../support/conventions.js";
import { scratch } from "../support/files.js";
import { plotter } from "../support/plot.js";

const [lev, x] = [2, 3];
const SURFACE = [1e5, 9e4, 8e4];
const WRITERS = {
  cdo: [
    array("/lev", { lev }, [2, 3], {
      standard_name: "hybrid_sigma_pressure",
      formula_terms: "ap: hyam b: hybm ps: aps",
    }),
    array("/hyam", { nhym: 3 }, [1, 2000, 1000], { units: "Pa" }),
    array("/hybm", { nhym: 3 }, [0, 0.1, 0.9]),
    array("/lnsp", { lev_2: 1, x }, SURFACE.map(Math.log)),
  ],
  cam: [
    array("/lev", { lev }, [120, 910], { A_var: "hyam", B_var: "hybm", P0_var: "P0", PS_var: "PS" }),
    array("/hyam", { lev }, [0.02, 0.01]),
    array("/hybm", { lev }, [0.1, 0.9]),
    array("/P0", {}, [1e5], { units: "Pa" }),
    array("/PS", { x }, SURFACE, { units: "Pa" }),
  ],
};

test.each(Object.keys(WRITERS))("%s's levels give pressures, in a slice too", async (writer) => {
  const datasets = [...WRITERS[writer], array("/v", { lev, x }, (i) => i)];
  const input = await writeFile(scratch(`${writer}.nc`), { format: "netcdf4", datasets });
  const slice = await converted(input, `${writer}-slice.nc`, { target: "netcdf4", addresses: ["/v[:,1:]"] });
  for (const [file, column] of [
    [input, "/v[:,2]"],
    [slice, "/v[:,1]"],
  ]) {
    const { scene } = await (await plotter(file))(column);
    expect([...scene.lines.curves[0].points.x].map((pressure) => Math.round(pressure))).toEqual([10_000, 73_000]);
  }
});

test("a slice is refused where it leaves out levels that nsigma counts", async () => {
  const formula_terms = "sigma: sigma zlev: zlev nsigma: nsigma depth: h depth_c: h";
  const datasets = [
    array("/lev", { lev }, [1, 2], { standard_name: "ocean_sigma_z_coordinate", formula_terms }),
    array("/sigma", { lev }, [-0.5, 0]),
    array("/zlev", { lev }, [0, -60], { units: "m" }),
    array("/nsigma", {}, [1]),
    array("/h", { x }, [80, 90, 100], { units: "m" }),
    array("/v", { lev, x }, (i) => i),
  ];
  const input = await writeFile(scratch("sigma-z.nc"), { format: "netcdf4", datasets });
  await converted(input, "upper.nc", { target: "netcdf4", addresses: ["/v[:1]"] });
  await expect(converted(input, "lower.nc", { target: "netcdf4", addresses: ["/v[1:]"] })).rejects.toThrow(
    "its height would change",
  );
});
