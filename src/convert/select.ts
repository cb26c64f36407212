// From addresses to the content that they stand for.
import { resolveAddress } from "../conventions/variable/parts.ts";
import type { Content, OutDataset, OutDimension, WriteOptions, Writer } from "../formats/write/content.ts";
import { typeDetail } from "../model/data-type.ts";
import { DataError } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import type { Note } from "../model/note.ts";
import { parentPath, ROOT, resolvePath } from "../model/path.ts";
import type { Source } from "../model/source.ts";
import type { TargetName } from "../model/targets.ts";
import { walk } from "../model/walk.ts";
import { fitCompanions } from "./fitting.ts";
import { Gatherer } from "./gatherer.ts";
import { declareDimensions, restateGroup } from "./groups.ts";
import type { Format } from "./missing.ts";
import { formatOf, withMissingKept } from "./missing.ts";
import type { Existing } from "./naming.ts";
import { settleNames } from "./naming.ts";
import type { Axis, Piece } from "./piece.ts";
import { axisName, isCut, keptAxes, removeAttributes } from "./piece.ts";
import { spelledAttributes } from "./pointers.ts";
import { withCfTimeUnits } from "./time-units.ts";
import { Watch } from "./unused-value.ts";
import { withCfLimits } from "./valid-range.ts";

interface Choice {
  target: TargetName;
  existing?: Existing;
  warn?(note: Note): void;
}

function dimensionOf(piece: Piece, axis: Axis, given: OutDimension, target: Format): OutDimension {
  const { coordinate } = axis;
  const scale =
    coordinate && coordinate !== piece && coordinate.out.shape.length === 1 ? coordinate.out.path : undefined;
  // HDF5 ties a dimension to its scale by itself, and its name is only a label.
  const keepsLabel = target === "HDF5" && coordinate && coordinate.origin === coordinate.out.path;
  return { ...given, name: keepsLabel ? given.name : axisName(axis), scale };
}

function datasetOf(piece: Piece, target: Format): OutDataset {
  const dims = keptAxes(piece).map((axis, at) => dimensionOf(piece, axis, piece.out.dims[at], target));
  return { ...piece.out, dims, attributes: spelledAttributes(piece, target === "CDF"), implied: !piece.asked };
}

async function gather(
  source: Source,
  texts: string[],
  { target, existing, warn = () => undefined }: Choice,
): Promise<Gatherer> {
  const addresses = (texts.length ? texts : [ROOT]).map((text) => resolveAddress(source, text));
  const trees = addresses.filter(({ path, index }) => source.entry(path)?.kind === "group" && index === undefined);
  const flat = target !== "hdf5" && target !== "netcdf4";
  const intact = !existing && trees.length === addresses.length && trees.some(({ path }) => path === ROOT);
  const plan = { target, flat, intact, surrounded: !flat && !existing, warn };
  const gatherer = new Gatherer(source, plan);
  for (const { path } of intact ? [{ path: ROOT }] : trees) await gatherer.addTree(path);
  for (const address of addresses.filter((one) => !trees.includes(one))) await gatherer.addDataset(address);
  plan.surrounded &&= ![...gatherer.asked].some(isCut);
  const [from, to] = [source.summary.format, formatOf(target)];
  if (!intact) await gatherer.followAll();
  else if (from !== to && from !== "NetCDF") await gatherer.tieAxes();
  if (!intact || from !== to) await settleNames(gatherer.pieces.all, existing);
  if (to === "NetCDF") declareDimensions(gatherer);
  for (const group of gatherer.groups.values())
    if (!intact && !gatherer.complete.has(group.path)) restateGroup(group, gatherer);
  return gatherer;
}

function refuseOtherTypes({ types }: Gatherer, existing: Existing): void {
  for (const { path, type } of types.values()) {
    const theirs = existing.source.entry(path);
    if (theirs && (theirs.kind !== "type" || typeDetail(theirs.type) !== typeDetail(type)))
      throw new DataError(`${existing.name} has ${path} already, and it is not the same type; nothing was written`);
  }
}

/** What some addresses stand for in one target. With no address, the whole file. */
export class Selected {
  pieces: Piece[];
  private readonly watch = new Watch();

  private constructor(
    private readonly source: Source,
    private readonly gatherer: Gatherer,
    private readonly choice: Choice,
  ) {
    const { pieces, asked } = gatherer;
    this.pieces = [...pieces.all.filter((piece) => !asked.has(piece)), ...asked];
  }

  static async from(source: Source, addresses: string[], choice: Choice): Promise<Selected> {
    const gatherer = await gather(source, addresses, choice);
    if (choice.existing) refuseOtherTypes(gatherer, choice.existing);
    return new Selected(source, gatherer, choice);
  }

  /** What the pieces that were asked for mean in the input. Empty where a whole file goes into a new one. */
  get fields(): Map<Piece, Field> {
    return this.gatherer.fields;
  }

  /** Retypes or leaves out what only comes along, where `writer` would refuse it. */
  async fitTo(writer: Writer, options: WriteOptions): Promise<void> {
    const omitted = await fitCompanions(this.gatherer, this.choice.existing?.source, writer, options);
    this.pieces = this.pieces.filter((piece) => !omitted.includes(piece));
  }

  /** Calls `write` a second time if a value turns up that needs a mark to stay missing, or to stay a value. */
  async writeWith(write: (content: Content) => Promise<void>, options: WriteOptions): Promise<void> {
    try {
      await write(await this.content(options));
    } catch (error) {
      if (!this.watch.alarmed) throw error;
      await write(await this.content(options));
    }
  }

  async content(options: WriteOptions): Promise<Content> {
    const content = this.contentWithoutDatasets();
    const moved = new Set(this.pieces.filter(({ origin, out }) => origin !== out.path).map(({ origin }) => origin));
    for (const piece of this.pieces.filter(({ shared }) => !shared)) {
      const { link, origin } = piece;
      const dataset = await this.finished(piece, options);
      const { path, nullSpace } = dataset;
      if (link && !moved.has(resolvePath(parentPath(origin), link.target)))
        content.links.push({ path, link, dataset: nullSpace ? undefined : dataset });
      else if (nullSpace && this.choice.target !== "hdf5") content.unwritable.push([origin, "a null dataspace"]);
      else content.datasets.push(dataset);
    }
    return content;
  }

  private contentWithoutDatasets(): Content {
    const { groups, types, links, unwritable, pieces } = this.gatherer;
    const existing = this.choice.existing?.source;
    const isThere = (path: string): boolean => existing?.entry(path) !== undefined;
    const sharedDatasets = this.pieces.filter(({ shared }) => shared).map(({ out }) => out.path);
    return {
      groups: [...groups.values()],
      datasets: [],
      types: [...types.values()].filter(({ path }) => !isThere(path)),
      links: [...links],
      unwritable: [...unwritable],
      whole: pieces.plan.intact,
      taken: existing && Array.from(walk(existing, ROOT), ({ entry }) => entry.path),
      shared: [...sharedDatasets, ...[...types.keys(), ...groups.keys()].filter(isThere)],
    };
  }

  private async finished(piece: Piece, options: WriteOptions): Promise<OutDataset> {
    const { target } = this.choice;
    const [from, to] = [this.source.summary.format, formatOf(target)];
    if (from === to) return this.gatherer.pieces.plan.intact ? piece.out : datasetOf(piece, to);
    const dataset = datasetOf(piece, to);
    if (piece.link && to === "HDF5") return dataset;
    // Outside HDF5, the dimensions themselves say what these did.
    if (from === "HDF5") removeAttributes(dataset, /^(DIMENSION_LIST|REFERENCE_LIST)$/);
    const dated = to === "NetCDF" ? await withCfTimeUnits(dataset, options) : dataset;
    const marked = await withMissingKept(dated, piece.stored, target, this.watch, options);
    return to === "NetCDF" ? withCfLimits(marked, this.watch, this.gatherer.pieces.plan.warn, options) : marked;
  }
}
