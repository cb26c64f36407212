import { textOf } from "../../model/attributes.ts";
import { type Coordinate, degreesPer, type Field } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { addNotes, reason, warning } from "../../model/note.ts";
import { findDataset } from "../../model/source.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { sweepsOf } from "./cfradial-sweeps.ts";
import { RAY_LISTS } from "./ragged-rays.ts";

const nameIs = (name: string, coordinate: Coordinate | undefined): boolean =>
  new RegExp(`^${name}(_\\d+)?$`, "i").test(coordinate?.name ?? "");

function isRange({ source }: Neighbours, coordinate: Coordinate | undefined): boolean {
  const dataset = coordinate && findDataset(source, coordinate.path);
  return (
    nameIs("range", coordinate) || (!!dataset && textOf(dataset, "standard_name") === "projection_range_coordinate")
  );
}

/** The azimuth and range of a synthetic-aperture image are lengths or times, and make no sweep. */
function angleOf(field: Field, neighbours: Neighbours, name: string): Coordinate | undefined {
  const { coordinate } = field.dims[0];
  const angle = nameIs(name, coordinate) ? coordinate : neighbours.coordinate(neighbours.find(name), [0]);
  return angle && (!angle.units || degreesPer(angle.units)) ? angle : undefined;
}

/** `field` runs over ray and gate. */
function adoptSweeps(field: Field, neighbours: Neighbours): void {
  if (!isRange(neighbours, field.dims[1].coordinate)) return;
  const [azimuth, elevation] = ["azimuth", "elevation"].map((name) => angleOf(field, neighbours, name));
  const angle = azimuth ?? (nameIs("elevation", field.dims[0].coordinate) ? elevation : undefined);
  if (!angle) return;
  const guessed = !angle.units && !/radial/i.test(textOf(neighbours.inherited(), "CONVENTIONS") ?? "");
  if (guessed && ignores(neighbours.source, "guesses")) return;
  const { sweeps, notes } = sweepsOf(field, neighbours, azimuth, elevation);
  field.image = undefined;
  addNotes(field, ...notes);
  if (!sweeps.length) {
    field.display = "spectrogram";
    return;
  }
  field.sweeps = sweeps;
  if (guessed) addNotes(field, warning(`taken for a radar sweep by the names ${angle.name} and range`, "guesses"));
}

/** With a varying number of gates, a field has its rays end to end in one dimension. */
function unfold(field: Field, neighbours: Neighbours): void {
  const [[rays] = [], [gates] = []] = [RAY_LISTS[0], "range"].map((name) => neighbours.find(name)?.shape ?? []);
  if (!rays || !gates || !neighbours.find(RAY_LISTS[1])) return;
  const shape = [rays, gates];
  const around = neighbours.around(neighbours.dataset, shape);
  const dims = ["time", "range"].map((name, dim) => ({
    name,
    size: shape[dim],
    coordinate: around.coordinate(around.find(name), [dim]),
  }));
  const unfolded: Field = { ...field, shape, dims, auxiliary: [], chunks: undefined, recipe: { by: "rays" } };
  adoptSweeps(unfolded, around);
  if (!unfolded.sweeps) return;
  addNotes(unfolded, reason(`rays: stored end to end, and parted by ${RAY_LISTS.join(" and ")}`));
  Object.assign(field, { unfolded, notes: unfolded.notes });
}

/** CfRadial 1 and 2, and any array over an azimuth or an elevation and a range. */
export function applyCfRadial(field: Field, neighbours: Neighbours): void {
  if (field.shape.length === 2) placeOrWarn(field, () => adoptSweeps(field, neighbours));
  else if (field.shape.length === 1 && field.dims[0].name === "n_points")
    placeOrWarn(field, () => unfold(field, neighbours));
}
