// From addresses to the groups, types and pieces that they stand for, with all that those depend on.
import { describeField } from "../conventions/field.ts";
import { joinPart } from "../conventions/variable/parts.ts";
import type { Content, OutGroup, OutType } from "../formats/write/content.ts";
import type { Address } from "../model/address.ts";
import { DataError, unlessFaulty } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import { ancestorsOf, parentPath, ROOT, resolvePath } from "../model/path.ts";
import type { Attribute, Entry, Source } from "../model/source.ts";
import { walk } from "../model/walk.ts";
import { bringGatheredDimensions } from "./index-lists.ts";
import type { Piece } from "./piece.ts";
import { isCut } from "./piece.ts";
import type { Plan } from "./pieces.ts";
import { Pieces } from "./pieces.ts";
import { referredToBy, referredToIn, refers } from "./references.ts";
import { followAsked, followCompanion, tieToAxes } from "./surroundings.ts";

export class Gatherer {
  readonly pieces: Pieces;
  /** In the order in which they were asked for. */
  readonly asked = new Set<Piece>();
  readonly fields = new Map<Piece, Field>();
  readonly groups = new Map<string, OutGroup>();
  /** The groups that come with all their members. */
  readonly complete = new Set<string>();
  readonly types = new Map<string, OutType>();
  /** Those that lead to no dataset. */
  readonly links: Content["links"] = [];
  readonly unwritable: Content["unwritable"] = [];

  constructor(
    private readonly source: Source,
    private readonly plan: Plan,
  ) {
    this.pieces = new Pieces(source, plan);
    this.addGroup(ROOT);
  }

  async addDataset(address: Address): Promise<void> {
    this.asked.add(Object.assign(await this.pieces.slice(address), { asked: "itself", subject: undefined }));
  }

  async addTree(root: string): Promise<void> {
    const { flat } = this.plan;
    for (const { entry, depth } of walk(this.source, root)) {
      const { path, link } = entry;
      const to = flat && root !== ROOT ? path.slice(root.length) : path;
      if (entry.kind === "dataset") await this.addMember(entry, to, root);
      else if (link && depth) this.links.push({ path: to, link });
      else if (entry.kind === "broken") this.unwritable.push([path, entry.error]);
      else if (entry.kind === "type" && !flat) this.addType(path);
      else if (entry.kind === "type") this.unwritable.push([path, "a named type"]);
      else if (depth || !flat) this.complete.add(this.addGroup(path).path);
    }
  }

  /** For a whole file that goes to a format with other ways to tie a dataset to its axes. */
  async tieAxes(): Promise<void> {
    for (const piece of this.asked) {
      const field = await unlessFaulty(() => describeField(this.source, piece.origin));
      if (field) await tieToAxes(this.pieces, piece, field);
    }
  }

  /** Adds what the pieces depend on, and what that does in its turn. */
  async followAll(): Promise<void> {
    for (const piece of this.asked) {
      const field = await describeField(this.source, piece.origin);
      this.fields.set(piece, field);
      for (const group of await followAsked(this.pieces, piece, await this.placed(field))) this.addGroup(group);
    }
    const cut = new Set([...this.asked].filter(isCut).map(({ origin }) => origin));
    const done = new Set<Piece | OutGroup | OutType>();
    const pending = () =>
      [...this.pieces.all, ...this.groups.values(), ...this.types.values()].filter((node) => !done.has(node));
    for (let nodes = pending(); nodes.length; nodes = pending())
      for (const node of nodes) {
        done.add(node);
        if ("out" in node) await this.followPiece(node, cut);
        else await this.followAttributes(node, cut);
      }
  }

  addGroup(path: string): OutGroup {
    for (const at of [...ancestorsOf(path), path].filter((group) => !this.groups.has(group))) {
      const node = this.source.describe(at);
      this.groups.set(at, {
        path: at,
        attributes: node.attributes,
        dimensions: node.kind === "group" ? node.dimensions : [],
      });
    }
    return this.groups.get(path) as OutGroup;
  }

  /** A compound has no place of its own, but each of its members has the same. */
  private async placed(field: Field): Promise<Field> {
    const member =
      field.numeric || !field.parts.length
        ? undefined
        : await describeField(this.source, joinPart(field.dataset, field.parts[0]));
    return member?.shape.length === field.shape.length ? member : field;
  }

  /** A link to a dataset outside the tree becomes a copy of it. */
  private async addMember({ path, link }: Entry, to: string, root: string): Promise<void> {
    const piece = await this.pieces.slice({ path });
    const target = link && resolvePath(parentPath(path), link.target);
    const leaves = link?.type === "soft" && !ancestorsOf(target ?? ROOT).includes(root);
    Object.assign(piece, { asked: piece.asked ?? "group", subject: undefined, link: leaves ? undefined : link });
    piece.out.path = to;
    this.asked.add(piece);
  }

  private addType(path: string): void {
    const node = this.source.describe(path);
    if (node.kind !== "type" || this.types.has(path)) return;
    this.types.set(path, { path, type: node.type, attributes: node.attributes });
    this.addGroup(parentPath(path));
  }

  private async followPiece(piece: Piece, cut: Set<string>): Promise<void> {
    if (!this.asked.has(piece)) await followCompanion(this.pieces, piece);
    bringGatheredDimensions(this.pieces, piece);
    if (this.plan.flat) return;
    this.addGroup(parentPath(piece.out.path));
    for (const path of await referredToIn(piece.out)) await this.addTarget(path, cut);
  }

  /** A group that only lies above what was asked for gives up a reference that cannot be kept. */
  private async followAttributes(node: OutGroup | OutType, cut: Set<string>): Promise<void> {
    const isKept = (attribute: Attribute): boolean =>
      !refers(attribute.type) ||
      (this.plan.target === "hdf5" && !referredToBy([attribute]).some((path) => cut.has(path)));
    if (!this.complete.has(node.path)) node.attributes = node.attributes.filter(isKept);
    if (!this.plan.flat) for (const path of referredToBy(node.attributes)) await this.addTarget(path, cut);
  }

  private async addTarget(path: string, cut: Set<string>): Promise<void> {
    const kind = this.source.entry(path)?.kind;
    if (cut.has(path)) throw new DataError(`${path} cannot be cut, since a reference that is written too leads to it`);
    if (kind === "type") this.addType(path);
    if (kind === "group") this.addGroup(path);
    if (kind === "dataset") Object.assign(await this.pieces.slice({ path }), { needed: true, referred: true });
  }
}
