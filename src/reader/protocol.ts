// What the window and the reader say to each other. Requests are checked against these schemas on arrival.

import { z } from "zod";
import type { CellMesh } from "../mesh/cell-mesh.ts";
import type { EdgeMesh } from "../mesh/edge-mesh.ts";
import type { MeshSurvey } from "../mesh/mesh-survey.ts";
import type { QuadMesh } from "../mesh/quad-mesh.ts";
import { GAP_RULES, type TriangleMesh } from "../mesh/triangle-mesh.ts";
import type { Address, Choice } from "../model/address.ts";
import type { NodeDifference } from "../model/comparison.ts";
import { computeStepSchema } from "../model/computing.ts";
import type { Datum } from "../model/datum.ts";
import type { Coordinate, Field } from "../model/field.ts";
import { IGNORABLES, type Ignorable, type Note } from "../model/note.ts";
import type { VectorFrame } from "../model/orientation.ts";
import { recipeSchema } from "../model/recipe.ts";
import type { Attribute, Entry, FileSummary, NodeInfo } from "../model/source.ts";
import { COMPRESSIONS, TARGET_NAMES } from "../model/targets.ts";
import { TRANSFORM_KINDS } from "../model/transform.ts";
import type { FloatArray } from "../model/values.ts";
import type { AtlasLines, SkyAtlas } from "../sphere/atlas.ts";
import { ATLAS_LINES } from "../sphere/atlas.ts";
import { STATISTICS, type Summary } from "../summary/summary.ts";

const count = z.int().nonnegative();
const path = z.string();
const address = z.object({ path, index: z.string().optional() });
const selection = z.array(z.object({ start: count, count, step: z.int() }));
const recipe = recipeSchema.optional();
const slice = z.object({ address: address.extend({ recipe }), raw: z.boolean(), selection });
const floats = z.custom<FloatArray>((value) => value instanceof Float32Array || value instanceof Float64Array);
const positions = z.object({ x: floats, y: floats, sphere: z.boolean(), longestEdge: z.number().nullable() });

/** `picks` is how many samples to choose evenly, for percentiles. */
const summarising = z.object({
  slice,
  rule: z.object({ statistic: z.enum(STATISTICS), period: z.number().positive().optional() }),
  picks: count,
});

const scale = z.object({ kind: z.enum(TRANSFORM_KINDS), threshold: z.number() });
const axis = scale.extend({ range: z.tuple([z.number(), z.number()]) });

/** Of a dataset's mesh: the cells that `ranges` picks along its dimensions, with x and y multiplied by `factors`. */
const meshPart = z.object({
  path,
  ranges: selection.optional(),
  factors: z.array(z.number()).length(2).optional(),
  scales: z.tuple([scale, scale]).optional(),
  longestEdge: z.number().nullish(),
});

/** A request pauses while one of a lower number is at work. */
export const PRIORITY = { picture: 0, sharpening: 1, statistics: 2, preview: 3 };

/** Stands for the file in requests that need none. */
export const NO_FILE = 0;

export const REQUESTS = {
  summary: z.object({}),
  children: z.object({ path }),
  entries: z.object({ paths: z.array(path) }),
  describe: z.object({ path }),
  /** The attributes of a node in each of two compared files. */
  attributePair: z.object({ path }),
  compare: z.object({ tolerance: z.number().nonnegative() }),
  /** `output` is the number of a place that the user chose. */
  convert: z.object({
    output: count,
    addresses: z.array(z.string()),
    to: z.enum(TARGET_NAMES).optional(),
    existing: z.enum(["append", "overwrite"]),
    compression: z.enum(COMPRESSIONS).optional(),
    compute: z.array(computeStepSchema).optional(),
    chunks: z.array(z.int().positive()).optional(),
    raw: z.boolean(),
  }),
  /** Continues from the `from`th node of the file's walk. */
  search: z.object({ text: z.string(), from: count }),
  /** An index by value comes back as a plain one. */
  resolve: z.object({ text: z.string() }),
  /** The samples that an address by value stands for. */
  choice: z.object({ text: z.string() }),
  /** The dataset that a group offers as its picture; with `guess`, its most substantial one if it offers none. */
  mainDataset: z.object({ path, guess: z.boolean() }),
  field: z.object({ path, raw: z.boolean(), recipe }),
  /** The largest dataset that a formula names. */
  formulaDataset: z.object({ text: z.string() }),
  /** Whether the file's grid file suits a dataset. */
  gridFit: z.object({ path }),
  vectorPair: z.object({ path }),
  vectorFrame: z.object({ paths: z.tuple([path, path]) }),
  /** Meshes are built here so that the window never waits for one. */
  quadMesh: positions.extend({ columns: count, longitudes: z.boolean(), whole: z.boolean() }),
  /** The mesh that the field at `path` lies on. */
  cellMesh: meshPart,
  /** The same, where the values lie on edges or on a network. */
  meshEdges: meshPart,
  /** What is doubted of that mesh, for values that are drawn at its cells' middles. */
  meshNotes: meshPart.pick({ path: true }),
  triangleMesh: positions.extend({ gaps: z.enum(GAP_RULES).optional() }),
  trackEdges: positions.extend({ values: floats, owners: floats.optional(), times: floats.optional() }),
  coordinate: z.object({ path, address, choices: z.array(z.array(count)) }),
  numbers: slice,
  /** Counts the values that only a valid range makes missing. */
  hidden: slice,
  gather: z.object({ slice, dim: count, indices: floats }),
  /** Along each of two dimensions, in their order, `edges` cuts the selection into blocks. */
  blocks: summarising.extend({ dims: z.tuple([count, count]), edges: z.tuple([floats, floats]), limit: count }),
  healpixBlocks: summarising.extend({
    dim: count,
    stored: z.object({ nside: count, nested: z.boolean() }),
    nside: count,
    tiles: z.array(count).min(1),
  }),
  skyAtlas: z.object({}),
  atlasLines: z.object({ name: z.enum(ATLAS_LINES) }),
  /** As `numbers`, but exact and fit to read. A character array gives a string for each row. */
  data: slice,
  series: z.object({
    y: slice,
    /** The dimension of `y` that the series runs along. Without `x`, its indices are the abscissae. */
    dim: count,
    x: slice.optional(),
    /** Each sample's feature. No line joins the samples of two. */
    owners: slice.optional(),
    /** Where `x` is missing there is no sample, and so no gap either. */
    sparse: z.boolean().optional(),
    errors: z.object({ minus: slice, plus: slice }).optional(),
    buckets: count,
    /** Buckets are equal parts of this axis, if given, else of the samples. */
    axis: axis.optional(),
  }),
  /** Over every value of a slice, less the unseen pixels of a `healpix` map. */
  statistics: z.object({ slice, healpix: z.boolean().optional(), histogram: axis.extend({ bins: count }).optional() }),
};

/** Any request may name rules that the conventions are to leave aside. */
export const commonParams = z.object({ ignore: z.array(z.enum(IGNORABLES)).default([]) });

export type Method = keyof typeof REQUESTS;
export type Params<M extends Method> = z.infer<(typeof REQUESTS)[M]> & { ignore?: Ignorable[] };
export type MeshPart = z.infer<typeof meshPart>;
export type Slice = z.infer<typeof slice>;

/** Points in the order of their samples. A NaN in `y` breaks the line. */
export interface Series {
  x: Float64Array;
  y: Float64Array;
  /** Each point's position in the selection. */
  position: Float64Array;
  minus?: Float64Array;
  plus?: Float64Array;
  /** Only each bucket's first, lowest, highest and last point are here. */
  reduced: boolean;
  /** Some values that are not missing were left out: they are infinite, or their x is unknown. */
  undrawable: boolean;
  /** Whether x never falls, or never rises. */
  monotonic: boolean;
}

/** Of the finite values. */
export interface ExactStatistics {
  total: number;
  count: number;
  min: number;
  max: number;
  minPositive: number;
  mean: number;
  deviation: number;
  /** Values beyond the histogram's range count in its end bins. */
  counts?: number[];
}

export interface GridFit {
  /** The grid file has a mesh or positions, whether or not they fit. */
  holdsGrid: boolean;
  /** The dataset's dimensions that the grid runs along, if it fits. */
  dims?: { name?: string; size: number }[];
  /** Why it does not fit, or seems to be another's all the same. */
  fault?: string;
}

export interface Results {
  summary: FileSummary;
  children: string[];
  entries: Entry[];
  describe: NodeInfo;
  attributePair: (Attribute[] | undefined)[];
  compare: NodeDifference[];
  convert: { warnings: string[] };
  search: { matches: Entry[]; next: number | undefined };
  resolve: Address;
  choice: Choice | undefined;
  mainDataset: string | undefined;
  field: Field;
  formulaDataset: string | undefined;
  gridFit: GridFit;
  vectorPair: [u: string, v: string] | undefined;
  vectorFrame: VectorFrame;
  quadMesh: QuadMesh;
  triangleMesh: TriangleMesh;
  cellMesh: CellMesh & MeshSurvey;
  meshEdges: EdgeMesh & MeshSurvey;
  meshNotes: Note[];
  trackEdges: EdgeMesh;
  coordinate: Coordinate;
  numbers: FloatArray;
  hidden: number;
  gather: FloatArray;
  blocks: Summary | undefined;
  healpixBlocks: Summary;
  skyAtlas: SkyAtlas;
  atlasLines: AtlasLines;
  data: Datum[];
  series: Series;
  statistics: ExactStatistics;
}

export const clientMessage = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("request"),
    id: count,
    file: count,
    method: z.enum(Object.keys(REQUESTS) as [Method]),
    params: z.unknown(),
    priority: count.default(PRIORITY.picture),
  }),
  z.object({ type: z.literal("cancel"), id: count }),
  /** The file has changed on disk. */
  z.object({ type: z.literal("reopen"), file: count }),
]);

export type ClientMessage = z.infer<typeof clientMessage>;

export type ReaderMessage =
  | { type: "result"; id: number; result: unknown }
  | { type: "error"; id: number; message: string; usage?: boolean }
  | { type: "progress"; id: number; fraction: number };

/** One open file, as the plotting code sees it. */
export type Reader = <M extends Method>(method: M, params: Params<M>) => Promise<Results[M]>;

/** A request's own list of rules wins. */
export function readerIgnoring(reader: Reader, ignore: Ignorable[]): Reader {
  return ignore.length ? (method, params) => reader(method, { ignore, ...params }) : reader;
}
