// Data and its grid file as one ordinary file, so that the rest of a conversion need not know of grid files.

import { describeField } from "../../conventions/field.ts";
import { dimensionVariable, namedFrom } from "../../conventions/grid-file/dimensions.ts";
import type { Grid } from "../../conventions/grid-file/grid.ts";
import type { Match } from "../../conventions/grid-file/match.ts";
import { matchOf } from "../../conventions/grid-file/matching.ts";
import { mappingAttributes, otherCoordinates } from "../../conventions/grid-file/named-grid.ts";
import { gridNotesOf } from "../../conventions/grid-reading.ts";
import { meshNotesOf } from "../../conventions/mesh-notes.ts";
import { openVariable } from "../../conventions/open.ts";
import { splitPart } from "../../conventions/variable/parts.ts";
import { isPosition } from "../../conventions/variable/roles.ts";
import { textsOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Field } from "../../model/field.ts";
import { type MadeDataset, withMadeDatasets } from "../../model/made-datasets.ts";
import type { Note } from "../../model/note.ts";
import { parentPath, ROOT } from "../../model/path.ts";
import { type Dataset, describeDataset, forwardingTo, type Source } from "../../model/source.ts";
import { walk } from "../../model/walk.ts";
import { GridGroup, type Tie } from "./grid-group.ts";
import { textAttributes } from "./restated-site.ts";

const OF_OWN_GRID = /^(coordinates|mesh|location|location_index_set)$/i;
const NAMING_DATASETS = ["coordinates", "grid_mapping", "bounds"];
/** In these, a word before a colon is a term. */
const NAMING_TERMS = ["formula_terms", "cell_measures"];

function tied(source: Source, grid: Grid, dataset: Dataset, match: Match, tie: Tie): Dataset {
  const coordinates = [...tie.coordinates, ...otherCoordinates(source, dataset, match)].join(" ");
  const location = tie.mesh && match.site.mesh?.place.location;
  return {
    ...dataset,
    dims: dataset.dims.map((dim, at) => ({ ...dim, name: tie.names[match.dims.indexOf(at)] ?? dim.name })),
    attributes: [
      ...dataset.attributes.filter(({ name }) => !OF_OWN_GRID.test(name)),
      ...textAttributes({ mesh: tie.mesh, location, coordinates }),
      ...mappingAttributes(grid, dataset, match),
    ],
  };
}

/** The datasets of the grid file that a dataset names, such as its depths or its grid mapping. */
function loansOf(
  source: Source,
  grid: Grid,
  dataset: Dataset,
  found = new Map<string, Dataset>(),
): Map<string, Dataset> {
  const ofTerms = NAMING_TERMS.flatMap((name) => textsOf(dataset, name)).map((text) => text.replace(/\w+:/g, " "));
  const words = [...NAMING_DATASETS.flatMap((name) => textsOf(dataset, name)), ...ofTerms].flatMap((text) =>
    text.split(/[\s,:]+/),
  );
  const named = [
    ...dataset.dims.map((_, dim) => dimensionVariable(source, dataset, dim)),
    ...words.map((word) => (word ? namedFrom(source, dataset, word) : undefined)),
  ];
  for (const other of named)
    if (other && !grid.data.entry(other.path) && !found.has(other.path))
      loansOf(source, grid, other, found.set(other.path, other));
  return found;
}

function checkPlaced({ path, topology, geometry }: Field, { site }: Match, made: Set<string>): void {
  const isOnGrid = topology && site.mesh ? made.has(topology.statedBy) : true;
  const positions = geometry.cellPositions ?? geometry.positions;
  const isOwn = positions?.some((position) => !position.recipe && !made.has(position.path) && isPosition(position));
  if (!isOnGrid || (isOwn && !topology))
    throw new DataError(
      `${path} would keep the place that its own file gives it, and not the grid's; nothing was written`,
    );
}

const dimensionNames = (data: Source): Set<string | undefined> =>
  new Set(
    [...walk(data, ROOT)].flatMap(({ entry }) => {
      const node = entry.kind === "dataset" || entry.kind === "group" ? data.describe(entry.path) : undefined;
      const dims = node?.kind === "dataset" ? node.dims : node?.kind === "group" ? node.dimensions : [];
      return dims.map(({ name }) => name);
    }),
  );

/** `paths` are the datasets to be written. One that the grid does not fit is refused, as it is for a picture. */
export async function asOneFile(
  source: Source,
  grid: Grid,
  paths: string[],
  warn?: (note: Note) => void,
): Promise<Source> {
  const names = dimensionNames(grid.data);
  const groups = new Map<string, GridGroup>();
  const restated = new Map<string, Dataset>();
  const matches = new Map<string, Match>();
  const loans = new Map<string, Dataset>();
  const warnings = new Map<string, Note>();
  for (const path of new Set(paths.map((asked) => splitPart(source, asked)?.node ?? asked))) {
    const { quantity } = await openVariable(source, { path });
    const [dataset, match] = [describeDataset(source, path), await matchOf(source, path)];
    const notes = await gridNotesOf(source, path);
    if (match && !isPosition(quantity)) {
      const group = groups.get(parentPath(path)) ?? new GridGroup(grid.data, parentPath(path), names);
      const tie = await group.tie(dataset, match);
      groups.set(parentPath(path), group);
      restated.set(path, tied(source, grid, dataset, match, tie));
      matches.set(path, match);
      const { layout, place } = match.site.mesh ?? {};
      notes.push(...match.notes, ...(layout?.notes ?? []), ...(place?.notes ?? []), ...(tie.notes ?? []));
      if (place) notes.push(...(await meshNotesOf(source, path)));
    }
    for (const note of notes.filter(({ warning }) => warning)) warnings.set(note.text, note);
    loansOf(source, grid, restated.get(path) ?? dataset, loans);
  }
  for (const group of groups.values()) group.finish();
  const lent = Array.from(
    loans.values(),
    (dataset): MadeDataset => ({
      dataset,
      read: (selection) => source.read(dataset.path, selection),
    }),
  );
  const made = [...groups.values()].flatMap((group) => group.made);
  const data = forwardingTo(source, {
    // A summary of its own makes it a file without a grid.
    summary: { ...grid.data.summary },
    describe: (path) => restated.get(path) ?? source.describe(path),
  });
  const joined = withMadeDatasets(data, [...lent, ...made], true);
  const madePaths = new Set(made.map(({ dataset }) => dataset.path));
  for (const [path, match] of matches) checkPlaced(await describeField(joined, path), match, madePaths);
  for (const note of warnings.values()) warn?.(note);
  return joined;
}
