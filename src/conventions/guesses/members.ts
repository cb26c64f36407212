import type { Coordinate, Role } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { reason } from "../../model/note.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { joinPart } from "../variable/parts.ts";
import { frameByName, roleByName } from "../variable/roles.ts";

async function positionIn(field: Draft, neighbours: Neighbours, part: string): Promise<Coordinate[]> {
  const name = part.split(".").at(-1) ?? part;
  const role = /^[xy]$/i.test(name) ? (name.toLowerCase() as Role) : roleByName(name);
  if (!role || role === "time") return [];
  const coordinate = await neighbours.coordinate({ path: joinPart(field.dataset, part) }, [0]);
  return coordinate ? [{ ...coordinate, name, title: name, role, frame: frameByName(name) }] : [];
}

/** In a table of points, some members place each row. */
export const tableMembers: Convention = {
  async describe(field, neighbours) {
    if (neighbours.dataset.type.class !== "compound" || field.shape.length !== 1) return [];
    if (ignores(neighbours.source, "guesses")) return [];
    const positions = await flatMapInTurn<string, Coordinate>(field.parts, (part) =>
      positionIn(field, neighbours, part),
    );
    const findings = positions.map((auxiliary) => ({ auxiliary }));
    const planar = positions.filter(({ role }) => role === "x" || role === "y");
    return planar.length > 1 ? [...findings, reason("positions: the members x and y, by their names")] : findings;
  },
};
