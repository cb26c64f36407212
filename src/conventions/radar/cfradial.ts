import { textOf } from "../../model/attributes.ts";
import { type Coordinate, degreesPer } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { reason, warning } from "../../model/note.ts";
import { findDataset } from "../../model/source.ts";
import { asDraft, type Draft, type Finding, type Findings, isNote, withFindings } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { stareOf, sweepsOf } from "./cfradial-sweeps.ts";
import { asHeight } from "./radar-axes.ts";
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
async function angleOf(field: Draft, neighbours: Neighbours, name: string): Promise<Coordinate | undefined> {
  const { coordinate } = field.dims[0];
  const angle = nameIs(name, coordinate) ? coordinate : await neighbours.coordinate(neighbours.find(name), [0]);
  return angle && (!angle.units || degreesPer(angle.units)) ? angle : undefined;
}

/** `field` runs over ray and gate. */
async function sweepFindings(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  if (!isRange(neighbours, field.dims[1].coordinate)) return [];
  const azimuth = await angleOf(field, neighbours, "azimuth");
  const elevation = await angleOf(field, neighbours, "elevation");
  const angle = azimuth ?? (nameIs("elevation", field.dims[0].coordinate) ? elevation : undefined);
  const guessed = angle && !angle.units && !/radial/i.test(textOf(neighbours.inherited(), "CONVENTIONS") ?? "");
  if (guessed && ignores(neighbours.source, "guesses")) return [];
  const stare = angle || field.dims[0].coordinate?.time ? await stareOf(field, neighbours) : undefined;
  if (stare) {
    const range = field.dims[1].coordinate as Coordinate;
    return [
      { facts: { image: undefined, display: "spectrogram" } },
      { dim: 1, coordinate: stare.looks ? asHeight(range, stare.looks === "down") : range },
      reason(`rays: a record in time, since ${stare.since}`),
    ];
  }
  if (!angle) return [];
  const { sweeps, notes } = await sweepsOf(field, neighbours, azimuth, elevation);
  const doubts = guessed ? [warning(`taken for a radar sweep by the names ${angle.name} and range`, "guesses")] : [];
  return [{ facts: { image: undefined, sweeps } }, ...notes, ...doubts];
}

/** With a varying number of gates, a field has its rays end to end in one dimension. */
async function unfoldedFindings(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const [rays, gates] = [RAY_LISTS[0], "range"].map((name) => neighbours.find(name)?.shape?.[0]);
  if (!rays || !gates || !neighbours.find(RAY_LISTS[1])) return [];
  const shape = [rays, gates];
  const around = neighbours.around(neighbours.dataset, shape);
  const dims = await mapInTurn(["time", "range"], async (name, dim) => ({
    name,
    size: shape[dim],
    coordinate: await around.coordinate(around.find(name), [dim]),
  }));
  const parted = asDraft({ ...field, shape, dims, auxiliary: [], chunks: undefined, recipe: { by: "rays" } });
  const findings = [
    ...(await sweepFindings(parted, around)),
    reason(`rays: stored end to end, and parted by ${RAY_LISTS.join(" and ")}`),
  ];
  const unfolded = withFindings(parted, findings);
  return unfolded.sweeps ? [{ facts: { unfolded } }, ...findings.filter(isNote)] : [];
}

/** CfRadial 1 and 2, and any array over an azimuth or an elevation and a range. */
export function cfRadialFindings(field: Draft, neighbours: Neighbours): Findings {
  if (field.shape.length === 2) return placeOrWarn(() => sweepFindings(field, neighbours));
  const isRagged = field.shape.length === 1 && field.dims[0].name === "n_points";
  return isRagged ? placeOrWarn(() => unfoldedFindings(field, neighbours)) : [];
}
