import { computedField, formulaDataset } from "../compute/computed.ts";
import { describeField, pickCoordinate } from "../conventions/field.ts";
import { guessMainDataset } from "../conventions/main-dataset.ts";
import { defaultSignal } from "../conventions/nexus/nexus.ts";
import { resolveAddress } from "../conventions/variable/parts.ts";
import { vectorFrame } from "../conventions/vectors/vector-frame.ts";
import { vectorPair } from "../conventions/vectors/vector-pair.ts";
import { quadMesh } from "../mesh/quad-mesh.ts";
import { triangleMesh } from "../mesh/triangle-mesh.ts";
import { ignoring } from "../model/ignoring.ts";
import { batched, noSuchNode, type Source } from "../model/source.ts";
import { commonParams, type Method, type Params, REQUESTS, type Results } from "./protocol.ts";
import { atlasLines, skyAtlas } from "./requests/atlas.ts";
import { gather } from "./requests/gather.ts";
import { countHidden } from "./requests/hidden.ts";
import { search } from "./requests/search.ts";
import { readSeries } from "./requests/series.ts";
import { readStatistics } from "./requests/statistics.ts";
import { readData, readNumbers } from "./requests/values.ts";
import { attributePair, compareFiles, convertFile } from "./requests/whole-files.ts";
import type { RequestContext } from "./task.ts";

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
  resolve: ({ text }, { source }) => resolveAddress(source, text),
  mainDataset: async ({ path, guess }, { source }) =>
    (await defaultSignal(source, path)) ?? (guess ? await guessMainDataset(source, path) : undefined),
  field: async ({ path, raw, recipe }, { source }) => {
    const field = await describeField(source, path, raw);
    return recipe ? await computedField(source, field, recipe, raw) : field;
  },
  formulaDataset: async ({ text }, { source }) => formulaDataset(source, text),
  vectorPair: async ({ path }, { source }) => vectorPair(source, path),
  vectorFrame: async ({ paths }, { source }) => vectorFrame(source, paths),
  quadMesh,
  triangleMesh,
  coordinate: async ({ path, address, choices }, { source }) => pickCoordinate(source, path, address, choices),
  numbers: readNumbers,
  hidden: countHidden,
  gather,
  skyAtlas,
  atlasLines,
  data: readData,
  series: readSeries,
  statistics: readStatistics,
};

export async function handle<M extends Method>(
  method: M,
  params: unknown,
  context: RequestContext,
): Promise<Results[M]> {
  const { ignore } = commonParams.parse(params);
  return HANDLERS[method](REQUESTS[method].parse(params) as Params<M>, {
    task: context.task,
    paths: context.paths,
    get source(): Source {
      return ignoring(context.source, ignore);
    },
  });
}
