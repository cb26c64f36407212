// A grid mapping may state its system three times: as well-known text, as CF's attributes and as a PROJ string.
import { textOf } from "../../model/attributes.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { attributesUsed, crsOfAttributes } from "../crs/cf-attributes.ts";
import { areAlike, type Crs } from "../crs/crs.ts";
import { crsOfProjString } from "../crs/proj-string.ts";
import { crsOfWkt } from "../crs/wkt.ts";
import type { GridAxes } from "./grid-axes.ts";
import { type CrsText, type MappingLink, projStringOf, wktOf } from "./mapping-link.ts";
import { type MappingLocator, Readings } from "./mapping-readings.ts";
import { type Cell, disagreement, formatDistance } from "./sample-cells.ts";

const ATTRIBUTES = "its attributes";

/** One of the ways in which a mapping states its system. */
interface Statement {
  from: string;
  /** Absent where it cannot be made out. */
  crs?: Crs;
  locator(): MappingLocator;
  /** What it may mean beside another statement, if that is more than `locator` gives. */
  readingsBeside?(other: Crs): (() => MappingLocator)[];
}

function parsed({ attribute, text }: CrsText, parse: (text: string) => Crs): Crs {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof DataError ? new DataError(`in ${attribute}, ${error.message}`) : error;
  }
}

/** The systems that can be made out, be they complete or not. */
export function systemsOf(link: MappingLink): Record<"wkt" | "attributes" | "proj", Crs | undefined> {
  const [wkt, proj] = [wktOf(link), projStringOf(link)];
  return {
    wkt: wkt && unlessFaulty(() => crsOfWkt(wkt.text)),
    attributes: unlessFaulty(() => crsOfAttributes(link, { length: 1, angle: 1 })),
    proj: proj && unlessFaulty(() => crsOfProjString(proj.text)),
  };
}

/** Well-known text comes first, as in pyproj, since the attributes cannot say all that it does. */
function statementsOf(link: MappingLink, readings: Readings): Statement[] {
  const [wkt, proj, systems] = [wktOf(link), projStringOf(link), systemsOf(link)];
  const statements: Statement[] = [];
  // Beside a rotated pole, plain longitudes and latitudes are those that it is rotated from.
  const isStated = ({ method }: Partial<Crs> = {}): boolean =>
    !(method === "longlat" && systems.attributes?.method === "rotated");
  if (wkt && isStated(systems.wkt))
    statements.push({
      from: wkt.attribute,
      crs: systems.wkt,
      locator: () => readings.byText(parsed(wkt, crsOfWkt), systems.attributes && readings.attributes()),
    });
  if (textOf(link, "grid_mapping_name"))
    statements.push({
      from: ATTRIBUTES,
      crs: systems.attributes,
      locator: () => readings.byAttributes(systems.proj),
      readingsBeside: (other) => readings.attributesBeside(other),
    });
  if (proj && isStated(systems.proj))
    statements.push({
      from: proj.attribute,
      crs: systems.proj,
      locator: () => readings.locatorFor(parsed(proj, crsOfProjString)),
    });
  return statements;
}

/** The first statement that works. If none does, their faults are thrown. */
function firstSound(statements: Statement[]): [used: Statement, locator: MappingLocator] {
  const faults: string[] = [];
  for (const statement of statements) {
    try {
      const locator = statement.locator();
      const doubts = faults.map((fault) => warning(`grid mapping: placed by ${statement.from}, since ${fault}`));
      return [statement, { ...locator, notes: [...locator.notes, ...doubts] }];
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      faults.push(error.message);
    }
  }
  throw new DataError([...new Set(faults)].join("; ") || "it has no grid_mapping_name, crs_wkt or PROJ string");
}

/** How another statement differs from the one that is used, if it does. */
function conflictWith(other: Statement, used: Statement, locator: MappingLocator, cells: Cell[]): string | undefined {
  if (!other.crs || !used.crs) return undefined;
  const misses: number[] = [];
  for (const read of other.readingsBeside?.(used.crs) ?? [other.locator]) {
    const miss = unlessFaulty(() => disagreement(locator, read(), cells));
    if (miss === 0) return undefined;
    if (miss) misses.push(miss);
  }
  if (misses.length) return `would lie ${formatDistance(Math.min(...misses))} away`;
  return areAlike(other.crs, used.crs) ? undefined : `would be ${other.crs.title}`;
}

async function liesOffEarth(locator: MappingLocator, samples: Cell[], shape: number[]): Promise<boolean> {
  if (samples.some((cell) => !Number.isNaN(locator.locate(...cell)[0]))) return false;
  const locate = await locator.readAll();
  const [right, top] = locator.dims.map((dim) => shape[dim] - 1);
  const corners = [0, right].flatMap((column) => [0, top].map((row): Cell => [column, row]));
  return corners.every((cell) => Number.isNaN(locate(...cell)[0]));
}

export async function gridMappingLocator(link: MappingLink, axes: GridAxes, shape: number[]): Promise<MappingLocator> {
  const readings = await Readings.of(link, axes, shape);
  const statements = statementsOf(link, readings);
  const [used, locator] = firstSound(statements);
  const from = used.from === ATTRIBUTES ? attributesUsed(link, locator.crs.method).join(", ") : used.from;
  const over = axes.coordinates?.map(({ path }) => path).join(" and ") ?? "GeoTransform";
  const applied = reason(`grid mapping: ${locator.crs.title} of ${link.path} over ${over}, by ${from}`);
  const notes: Note[] = [applied, ...axes.notes, ...locator.notes];
  for (const other of statements.slice(statements.indexOf(used) + 1)) {
    const conflict = conflictWith(other, used, locator, readings.cells);
    if (conflict) notes.push(warning(`grid mapping: placed by ${used.from}, but by ${other.from} it ${conflict}`));
  }
  if (await liesOffEarth(locator, readings.cells, shape))
    notes.push(warning(`grid mapping: by ${link.path}, most or all of the grid lies off the Earth`));
  return { ...locator, notes };
}
