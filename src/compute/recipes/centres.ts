import { draftField } from "../../conventions/field.ts";
import { meshCentres } from "../../mesh/mesh-centres.ts";
import { DataError } from "../../model/errors.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import { countsOf, forEachPosition, product } from "../../model/selection.ts";
import type { Computation } from "./computation.ts";

export const centres: Computation<RecipeBy<"centres">> = {
  async open({ axis }, { files, address: { path } }) {
    const field = await draftField(files.source, path);
    const { topology, readMesh } = field;
    if (!topology || !readMesh) throw new DataError(`${path} has no mesh`);
    const shape = topology.dims.map((dim) => field.shape[dim]);
    const all = meshCentres(await readMesh(), topology, product(shape), axis);
    return {
      shape,
      async numbers(selection) {
        const picked = new Float64Array(product(countsOf(selection)));
        forEachPosition(selection, shape, (position, ordinal) => {
          picked[ordinal] = all[position];
        });
        return picked;
      },
    };
  },
};
