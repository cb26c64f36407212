import { float, integer } from "../../model/data-type.ts";
import { baseName, childPath, parentPath, ROOT } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import type { Hdf5Dataset } from "../hdf5/write-file.ts";
import { writeHdf5File } from "../hdf5/write-file.ts";
import type { OutGroup, Writer } from "../write/content.ts";
import { Refusals } from "../write/content.ts";
import { textAttribute } from "../write/retype.ts";
import { CLASH_PREFIX, PLACEHOLDER } from "./netcdf4-source.ts";
import type { DefinedDimension, NetcdfVariable } from "./write-model.ts";
import { netcdfModel } from "./write-model.ts";

const int32Attribute = (name: string, value: number): Attribute => ({ name, type: integer(4), values: [value] });

/** `present` has the groups of a file that is added to. */
export const netcdf4Writer =
  (classic: boolean, present?: OutGroup[]): Writer =>
  async (content, options) => {
    const refusals = new Refusals(classic ? "NetCDF-4 classic" : "NetCDF-4", content);
    const { groups, dimensions, variables } = await netcdfModel(
      content,
      { allIntegers: !classic, enhanced: !classic },
      options,
      refusals,
      present,
    );
    const pathOf = ({ group, name }: DefinedDimension): string => childPath(group, name);
    const isCoordinate = ({ path, dimensions: own }: NetcdfVariable): boolean =>
      own.length === 1 && pathOf(own[0]) === path && !own[0].present;
    const withId = (dimension: DefinedDimension, attributes: Attribute[]): Attribute[] => [
      ...attributes,
      int32Attribute("_Netcdf4Dimid", dimensions.indexOf(dimension)),
    ];
    const placeholders = dimensions
      .filter(
        (own) =>
          !own.present && !variables.some((variable) => isCoordinate(variable) && variable.dimensions[0] === own),
      )
      .map(
        (own): Hdf5Dataset => ({
          path: pathOf(own),
          shape: [own.size],
          type: float(4),
          dims: [own],
          attributes: withId(own, []),
          scaleName: `${PLACEHOLDER}.${String(own.size).padStart(10)}`,
        }),
      );
    const datasets = variables.map((variable): Hdf5Dataset => {
      const own = { ...variable, dims: variable.dimensions };
      const name = baseName(variable.path);
      if (isCoordinate(variable))
        return { ...own, scaleName: name, attributes: withId(variable.dimensions[0], variable.attributes) };
      const clashes = dimensions.some((dimension) => pathOf(dimension) === variable.path);
      return {
        ...own,
        path: clashes ? childPath(parentPath(variable.path), CLASH_PREFIX + name) : variable.path,
        scales: variable.dimensions.map(pathOf),
      };
    });
    const marks = [
      textAttribute("_NCProperties", "version=2,isopleth=1"),
      ...(classic ? [int32Attribute("_nc3_strict", 1)] : []),
    ];
    const marked = groups.map((group) =>
      group.path === ROOT ? { ...group, attributes: [...group.attributes, ...marks] } : group,
    );
    refusals.throwIfAny();
    return (path) =>
      writeHdf5File(
        path,
        { groups: marked, datasets: [...placeholders, ...datasets], links: [], netcdf: true, present },
        options,
      );
  };
