import { choiceAt, indexedAddress } from "../../compute/by-value/address.ts";
import { computedField } from "../../compute/open.ts";
import { formulaDataset } from "../../compute/recipes/formula-names.ts";
import { pickCoordinate } from "../../conventions/field.ts";
import { guessMainDataset } from "../../conventions/main-dataset.ts";
import { meshNotesOf } from "../../conventions/mesh-notes.ts";
import { defaultSignal } from "../../conventions/nexus/nexus.ts";
import { resolveAddress } from "../../conventions/variable/parts.ts";
import { vectorFrame } from "../../conventions/vectors/vector-frame.ts";
import { vectorPair } from "../../conventions/vectors/vector-pair.ts";
import { quadMesh } from "../../mesh/quad-mesh.ts";
import { trackEdges } from "../../mesh/track-edges.ts";
import { triangleMesh } from "../../mesh/triangle-mesh.ts";
import { DataError } from "../../model/errors.ts";
import { type Files, viewedThrough } from "../../model/files.ts";
import { ignoring } from "../../model/ignoring.ts";
import { batched, cancelledBy, noSuchNode } from "../../model/source.ts";
import { commonParams, type Method, type Params, REQUESTS, type Results } from "../protocol.ts";
import { atlasLines, skyAtlas } from "./atlas.ts";
import { readBlocks } from "./blocks.ts";
import { gather } from "./gather.ts";
import { gridFit } from "./grid-fit.ts";
import { readHealpixBlocks } from "./healpix-blocks.ts";
import { hiddenInSlice } from "./hidden.ts";
import { readCellMesh, readMeshEdges } from "./mesh-parts.ts";
import { search } from "./search.ts";
import { readSeries } from "./series.ts";
import { readStatistics } from "./statistics.ts";
import type { RequestContext } from "./task.ts";
import { readData, readNumbers } from "./values.ts";
import { attributePair, compareFiles, convertFile } from "./whole-files.ts";

type Handlers = { [M in Method]: (params: Params<M>, context: RequestContext) => Results[M] | Promise<Results[M]> };

const HANDLERS: Handlers = {
  summary: (_, { source }) => source.summary,
  children: ({ path }, { source }) => source.children(path),
  entries: ({ paths }, { source }) =>
    batched(source, () =>
      paths.map((path) => {
        const entry = source.entry(path);
        if (!entry) throw noSuchNode(path);
        return entry;
      }),
    ),
  describe: ({ path }, { source }) => source.describe(path),
  attributePair,
  compare: compareFiles,
  convert: convertFile,
  search,
  resolve: ({ text }, { source }) => indexedAddress(source, text),
  choice: ({ text }, { source }) => choiceAt(source, resolveAddress(source, text)),
  mainDataset: async ({ path, guess }, { source }) =>
    (await defaultSignal(source, path)) ?? (guess ? await guessMainDataset(source, path) : undefined),
  field: ({ path, raw, recipe }, files) => computedField(files, path, recipe, raw),
  formulaDataset: async ({ text }, { source }) => formulaDataset(source, text),
  gridFit,
  vectorPair: async ({ path }, { source }) => vectorPair(source, path),
  vectorFrame: async ({ paths }, { source }) => vectorFrame(source, paths),
  quadMesh,
  triangleMesh,
  cellMesh: readCellMesh,
  trackEdges,
  meshEdges: readMeshEdges,
  meshNotes: ({ path }, { source }) => meshNotesOf(source, path),
  coordinate: async ({ path, address, choices }, { source }) => pickCoordinate(source, path, address, choices),
  numbers: readNumbers,
  hidden: hiddenInSlice,
  gather,
  blocks: readBlocks,
  healpixBlocks: readHealpixBlocks,
  skyAtlas,
  atlasLines,
  data: readData,
  series: readSeries,
  statistics: readStatistics,
};

interface Caller extends Pick<RequestContext, "task" | "paths"> {
  /** Or why there are none, which is a fault only for a request that needs them. */
  files: Files | string;
}

export async function handle<M extends Method>(
  method: M,
  params: unknown,
  { files, task, paths }: Caller,
): Promise<Results[M]> {
  const { ignore } = commonParams.parse(params);
  const viewed = (): Files => {
    if (typeof files === "string") throw new DataError(files);
    return viewedThrough(files, (source) => ignoring(cancelledBy(source, task.signal), ignore));
  };
  return HANDLERS[method](REQUESTS[method].parse(params) as Params<M>, {
    task,
    paths,
    progress: (fraction) => task.checkpoint(fraction),
    get source() {
      return viewed().source;
    },
    get pair() {
      return viewed().pair;
    },
  });
}
