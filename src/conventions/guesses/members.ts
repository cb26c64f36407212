import type { Field, Role } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { addNotes, reason } from "../../model/note.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { joinPart } from "../variable/parts.ts";
import { frameByName, roleByName } from "../variable/roles.ts";

/** In a table of points, some members place each row. */
export function adoptMembers(field: Field, neighbours: Neighbours): void {
  if (neighbours.dataset.type.class !== "compound" || field.shape.length !== 1) return;
  if (ignores(neighbours.source, "guesses")) return;
  const before = field.auxiliary.length;
  for (const part of field.parts) {
    const name = part.split(".").at(-1) ?? part;
    const role = /^[xy]$/i.test(name) ? (name.toLowerCase() as Role) : roleByName(name);
    const coordinate = role && role !== "time" && neighbours.coordinate({ path: joinPart(field.dataset, part) }, [0]);
    if (coordinate) field.auxiliary.push({ ...coordinate, name, title: name, role, frame: frameByName(name) });
  }
  const planar = field.auxiliary.slice(before).filter(({ role }) => role === "x" || role === "y");
  if (planar.length > 1) addNotes(field, reason("positions: the members x and y, by their names"));
}
