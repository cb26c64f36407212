import { damaged } from "../../model/errors.ts";
import type { Link } from "../../model/source.ts";
import { FractalHeap } from "./fractal-heap.ts";
import { shownName, storedName } from "./names.ts";
import { treeRecords } from "./structures/btree.ts";
import { type Addressed, type Fields, loopGuard } from "./structures/fields.ts";
import { MESSAGE, type ObjectHeader } from "./structures/object-header.ts";

const LINK_TYPES = { hard: 0, soft: 1, external: 64 };
const LINK_FLAGS = { nameWidth: 3, hasOrder: 4, hasType: 8, hasCharacterSet: 16 };
const GROUP_FLAGS = { tracksOrder: 1, indexesOrder: 2 };
const SOFT_LINK_ENTRY = 2;

/** A name in a group. A link of a class that some program defined for itself has neither `address` nor `link`. */
export interface StoredLink extends Ordered {
  address?: number;
  link?: Link;
}

export interface Ordered {
  name: Uint8Array;
  order: number;
}

/** As the HDF5 library lists them. */
export function inListedOrder<T extends Ordered>(items: T[], byCreation: boolean): T[] {
  return items.sort((a, b) => (byCreation ? a.order - b.order : Buffer.compare(a.name, b.name)));
}

const pathText = (bytes: Uint8Array): string => shownName(storedName(bytes));

function readLink(fields: Fields): StoredLink {
  const flags = fields.skip(1).unsigned(1);
  const type = fields.unsigned(flags & LINK_FLAGS.hasType ? 1 : 0);
  const order = fields.unsigned(flags & LINK_FLAGS.hasOrder ? 8 : 0);
  fields.skip(flags & LINK_FLAGS.hasCharacterSet ? 1 : 0);
  const name = fields.bytes(fields.unsigned(1 << (flags & LINK_FLAGS.nameWidth)));
  if (type === LINK_TYPES.hard) return { name, order, address: fields.address() };
  const value = fields.part(fields.unsigned(2));
  if (type === LINK_TYPES.soft) return { name, order, link: { type: "soft", target: pathText(value.data) } };
  if (type !== LINK_TYPES.external) return { name, order };
  const file = storedName(value.skip(1).terminated());
  return { name, order, link: { type: "external", file, target: pathText(value.terminated()) } };
}

function modernLinks(file: Addressed, header: ObjectHeader, info: Fields): StoredLink[] {
  const flags = info.skip(1).unsigned(1);
  const heapAddress = info.skip(flags & GROUP_FLAGS.tracksOrder ? 8 : 0).address();
  const heap = Number.isFinite(heapAddress) && new FractalHeap(file, heapAddress);
  const messages = heap
    ? treeRecords(file, info.address()).map((record) => heap.object(record.skip(4)))
    : header.messages.filter(({ type }) => type === MESSAGE.link).map(({ body }) => file.over(body));
  return inListedOrder(messages.map(readLink), Boolean(flags & GROUP_FLAGS.indexesOrder));
}

/** The leaves of a B-tree of version 1, from left to right. */
function symbolNodes(file: Addressed, root: number): number[] {
  const { offsetBytes, lengthBytes } = file.superblock;
  const visit = loopGuard("the nodes of a group");
  const pending = [{ address: root, isLeaf: false }];
  const leaves: number[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    visit(next.address);
    if (next.isLeaf) {
      leaves.push(next.address);
      continue;
    }
    const prefix = file.at(next.address, 8).expect("TREE").skip(1);
    const [level, count] = [prefix.unsigned(1), prefix.unsigned(2)];
    const pointers = file.at(next.address + 8 + 2 * offsetBytes, count * (lengthBytes + offsetBytes));
    const children = pointers.list(count, () => pointers.skip(lengthBytes).address());
    for (const address of children.reverse()) pending.push({ address, isLeaf: level === 0 });
  }
  return leaves;
}

function symbolTableLinks(file: Addressed, table: Fields): StoredLink[] {
  const { offsetBytes, lengthBytes } = file.superblock;
  const nodes = symbolNodes(file, table.address());
  const heap = file.at(table.address(), 8 + 2 * lengthBytes + offsetBytes).expect("HEAP");
  const heapBytes = heap.skip(4).length();
  const { data } = file.at(heap.skip(lengthBytes).address(), heapBytes);
  const textAt = (offset: number): Uint8Array => file.over(data).skip(offset).terminated();
  return nodes.flatMap((node) => {
    const count = file.at(node, 8).expect("SNOD").skip(2).unsigned(2);
    const entries = file.at(node + 8, count * (lengthBytes + offsetBytes + 24));
    return entries.list(count, (): StoredLink => {
      const [name, address, kind] = [textAt(entries.length()), entries.address(), entries.unsigned(4)];
      const targetAt = entries.skip(4).part(16).unsigned(4);
      if (kind !== SOFT_LINK_ENTRY) return { name, order: 0, address };
      return { name, order: 0, link: { type: "soft", target: pathText(textAt(targetAt)) } };
    });
  });
}

/** None for an object that is no group. */
export function readLinks(file: Addressed, header: ObjectHeader): StoredLink[] {
  const [info, table] = [header.fields(MESSAGE.linkInfo), header.fields(MESSAGE.symbolTable)];
  const links = info ? modernLinks(file, header, info) : table ? symbolTableLinks(file, table) : [];
  if (links.some(({ name }) => !name.length || name.includes(0) || name.includes("/".charCodeAt(0))))
    throw damaged("a group holds an impossible name");
  return links;
}
