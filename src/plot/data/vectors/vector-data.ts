import type { Address } from "../../../model/address.ts";
import { formatAddress } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Dimension } from "../../../model/field.ts";
import { gridAxisOf } from "../../../model/grid-dims.ts";
import type { Note } from "../../../model/note.ts";
import { reason, warning } from "../../../model/note.ts";
import type { Orientation, VectorFrame } from "../../../model/orientation.ts";
import { metresPerSecond, plainUnits } from "../../../model/units.ts";
import type { LoadContext } from "../cache/context.ts";
import { type FieldData, loadField } from "../fields/field-data.ts";
import type { Subject } from "../subject/subject.ts";
import { componentOver } from "./component-slice.ts";
import type { Heading } from "./heading.ts";
import { headingOf } from "./vector-headings.ts";

export type ComponentData = FieldData & { heading: Heading };

const USUAL_NAME = /^u(\d*m?|a|as|o|wnd|wind|vel)$|^[bejv]_?x$|tau_?x|east|zonal/i;

/** Those that the view names; else the pair of the one that it names, or a pair beside the subject. */
async function componentAddresses({ view, cached }: LoadContext, { field }: Subject): Promise<Address[]> {
  const named = await Promise.all(
    [0, 1].map((axis) => {
      const picked = view.components[axis];
      return picked && cached("resolve", { text: formatAddress(picked) });
    }),
  );
  if (named[0] && named[1]) return [named[0], named[1]];
  const given = named[0] ?? named[1];
  const path = given?.path ?? field.path;
  const found = await cached("vectorPair", { path });
  if (!found || (given && found[named.indexOf(given)] !== path))
    throw new DataError(`there is no pair such as u and v beside ${path}; name the two components`);
  return found.map((component) => ({ path: component, index: given?.index }));
}

/** The second component in the units of the first. */
function inOneUnit([u, v]: Subject[]): { subjects: Subject[]; notes: Note[] } {
  const [first, second] = [u.field.units, v.field.units];
  if (!first || !second || plainUnits(first) === plainUnits(second)) return { subjects: [u, v], notes: [] };
  const factor = (metresPerSecond(second) ?? Number.NaN) / (metresPerSecond(first) ?? Number.NaN);
  if (factor === 1) return { subjects: [u, v], notes: [] };
  const differ = `vectors: ${u.field.path} is in ${first}, but ${v.field.path} in ${second}`;
  if (!factor || u.raw) return { subjects: [u, v], notes: [warning(`${differ}, so the directions are not true`)] };
  const converted: Subject = {
    ...v,
    field: { ...v.field, units: first, recipe: { by: "scaled", factor, of: v.field.recipe } },
  };
  return { subjects: [u, converted], notes: [warning(`${differ}; it is converted`)] };
}

function pairNotes({ view }: LoadContext, [u, v]: Subject[], frame: VectorFrame): Note[] {
  const pair = `vectors: ${u.field.path} and ${v.field.path}`;
  const [first, second] = frame.orientations;
  const mixed =
    first?.along === second?.along ? [] : [warning(`${pair} do not go together: only one is along the grid`)];
  if (view.components[0] && view.components[1]) return [reason(`${pair}, as asked`), ...mixed];
  const sure = (first && !first.guessed) || metresPerSecond(u.field.units) || USUAL_NAME.test(u.field.name);
  return [sure ? reason(`${pair}, by their names`) : warning(`${pair} are paired by their names alone`), ...mixed];
}

async function frameOf({ view, cached }: LoadContext, [u, v]: Address[]): Promise<VectorFrame> {
  if (view.raw) return { orientations: [] };
  const rule = view.ignore.findLast((ignored) => ignored === "rotation" || ignored === "compass");
  const frame = await cached("vectorFrame", { paths: [u.path, v.path] });
  if (!rule) return frame;
  const { rightHanded, backwards } = frame.orientations[0] ?? {};
  const asked: Orientation = {
    along: rule === "compass" ? "grid" : "earth",
    evidence: "request",
    asked: true,
    rightHanded,
    backwards,
  };
  return { ...frame, orientations: [asked, asked] };
}

/** A pair that was not asked for is horizontal, so one of its components does not lie in a section. */
function sectionNotes({ view }: LoadContext, { field, plan }: Subject, [u, v]: Subject[]): Note[] {
  if ((view.components[0] && view.components[1]) || plan.xDim === undefined || plan.yDim === undefined) return [];
  const [across, up] = [plan.xDim, plan.yDim].map((dim) => field.dims[dim]);
  const holdsGridAxis = field.dims.some((dim) => dim !== across && dim !== up && gridAxisOf(dim) !== undefined);
  const isLevel = (dim: Dimension): boolean =>
    gridAxisOf(dim) !== undefined || !(holdsGridAxis || ["vertical", "time"].includes(dim.coordinate?.role ?? ""));
  if (isLevel(across) && isLevel(up)) return [];
  const pair = `${u.field.path} and ${v.field.path}`;
  return [
    warning(
      `vectors: ${pair} are drawn along the axes of a section, ${across.name} and ${up.name}; name the components that lie in it`,
    ),
  ];
}

/** The two components that go over a subject's panel. The first has the findings of both. */
export async function loadVectors(context: LoadContext, subject: Subject): Promise<ComponentData[]> {
  const addresses = await componentAddresses(context, subject);
  const filled: Subject = { ...subject, needs: { ...subject.needs, scatter: "contours" } };
  const slices = await Promise.all(addresses.map((address) => componentOver(context, filled, address)));
  const { subjects, notes: unitNotes } = inOneUnit(slices.map((slice) => slice.subject));
  // The highest of each component would make a vector that is nowhere in the data.
  const averaging =
    context.view.overview === "sample" ? context : { ...context, view: { ...context.view, overview: "mean" as const } };
  const [frame, picture, components] = await Promise.all([
    frameOf(context, addresses),
    loadField(context, subject),
    Promise.all(subjects.map((component) => loadField(averaging, component))),
  ]);
  const headed = await Promise.all(components.map((data, axis) => headingOf(context, picture, data, axis, frame)));
  const notes = [
    ...pairNotes(context, subjects, frame),
    ...sectionNotes(context, subject, subjects),
    ...unitNotes,
    ...[...slices, ...headed].flatMap(({ notes }) => notes),
    ...components.flatMap(({ findings = [] }) => findings.filter((note) => note.warning)),
  ];
  const findings = [...new Map(notes.map((note) => [note.text, note])).values()];
  return components.map((data, axis) => ({ ...data, heading: headed[axis].heading, findings: axis ? [] : findings }));
}
