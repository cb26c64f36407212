// The Python that reads the slices on show. Text from a file stands only in string literals, never in a name or a comment.
import { formatIndex, type Pick, pickRange } from "../../model/address.ts";
import { DataError } from "../../model/errors.ts";
import { coordinatesOf } from "../../model/field.ts";
import { baseName, parentPath, ROOT } from "../../model/path.ts";
import { stepsOf } from "../../model/recipe.ts";
import { lastIndex } from "../../model/selection.ts";
import type { FileSummary } from "../../model/source.ts";
import type { Subject } from "../data/subject/subject.ts";
import { shownSelection } from "./shown.ts";

export interface StoredSlice {
  subject: Subject;
  path: string;
  format: FileSummary["format"];
}

/** In printable ASCII, so that nothing in it can hide or end the line. */
export function pythonText(text: string): string {
  const escaped = text.replace(/["\\]|[^ -~]/gu, (letter) => {
    const code = letter.codePointAt(0) as number;
    if (letter === '"' || letter === "\\") return `\\${letter}`;
    return code > 0xffff ? `\\U${code.toString(16).padStart(8, "0")}` : `\\u${code.toString(16).padStart(4, "0")}`;
  });
  return `"${escaped}"`;
}

/** Its values are not those that the dataset holds at the same indices. */
export const isComputed = ({ field }: Subject): boolean => field.recipe !== undefined || field.path !== field.dataset;

/** None where the picture's indices are not the dataset's. */
function storedPicks(subject: Subject): Pick[] | undefined {
  const { field, held } = subject;
  const keepsPlaces = stepsOf(field.recipe).every(({ by }) => by === "formula" || by === "difference");
  if (!keepsPlaces || field.path !== field.dataset) return undefined;
  return shownSelection(subject).map((range, dim) => ({
    ...pickRange(range),
    dropped: range.count === 1 && held.some((one) => one.dim === dim),
  }));
}

const indexText = (picks: Pick[], shape: number[]): string => formatIndex(picks, shape).replaceAll(",", ", ");

function xarrayLines({ subject, path }: StoredSlice, name: string): string[] {
  const { field, raw } = subject;
  const group = parentPath(field.dataset);
  const lacksDates = [field, ...coordinatesOf(field)].some(
    ({ time }) => time && (time.kind !== "cf" || time.period || typeof time.calendar !== "string"),
  );
  const options = [
    pythonText(path),
    ...(group === ROOT ? [] : [`group=${pythonText(group)}`]),
    ...(raw ? ["decode_cf=False"] : [...(lacksDates ? ["decode_times=False"] : []), "decode_timedelta=False"]),
  ];
  // xarray joins the letters of a text.
  const picks = storedPicks(subject)?.slice(0, field.spellsText ? -1 : undefined);
  const index = picks?.length ? `[${indexText(picks, field.shape)}]` : "";
  return [
    ...(field.limitedBy && !raw ? ["# xarray does not hide the values outside the valid range."] : []),
    `${name} = xr.open_dataset(${options.join(", ")})[${pythonText(baseName(field.dataset))}]${index}`,
  ];
}

function h5pyLines({ subject, path }: StoredSlice, name: string): string[] {
  const { field, raw } = subject;
  const picks = storedPicks(subject) ?? [];
  // h5py reads only forwards.
  const forwards = picks.map((pick) => (pick.step < 0 ? { ...pick, start: lastIndex(pick), step: -pick.step } : pick));
  const turns = picks.filter(({ dropped }) => !dropped).map(({ step }) => (step < 0 ? "::-1" : ":"));
  const index = `[${indexText(forwards, field.shape) || "()"}]${turns.includes("::-1") ? `[${turns.join(", ")}]` : ""}`;
  return [
    ...(raw ? [] : ["# h5py gives the stored numbers: no scale, offset or fill value is applied."]),
    `with h5py.File(${pythonText(path)}, "r") as file:`,
    `    ${name} = file[${pythonText(field.dataset)}]${index}`,
  ];
}

function caveatOn(subject: Subject): string[] {
  if (!isComputed(subject)) return [];
  const read = storedPicks(subject) ? "the stored slice" : "the whole stored dataset";
  return [`# The plot shows values computed from this. These lines read only ${read}, and compute nothing.`];
}

export function pythonLines(slices: StoredSlice[]): string {
  if (slices.some(({ format }) => format === "CDF"))
    throw new DataError("neither xarray nor h5py reads CDF; Export Data writes the slice as NetCDF");
  const uses = (format: StoredSlice["format"]): boolean => slices.some((slice) => slice.format === format);
  const imports = [...(uses("HDF5") ? ["import h5py"] : []), ...(uses("NetCDF") ? ["import xarray as xr"] : [])];
  const blocks = slices.map((slice, at) => [
    ...caveatOn(slice.subject),
    ...(slice.format === "HDF5" ? h5pyLines : xarrayLines)(slice, at ? `data${at + 1}` : "data"),
  ]);
  return [imports, ...blocks].map((lines) => `${lines.join("\n")}\n`).join("\n");
}
