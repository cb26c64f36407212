import { damaged } from "../../../model/errors.ts";
import { type Addressed, bytesFor, CHECKSUM_BYTES, type Fields, loopGuard } from "./fields.ts";

const MAX_HEADER_BYTES = 64;
const MAX_DEPTH = 64;
/** A node's mark, version, type and checksum. */
const NODE_FRAME = 6 + CHECKSUM_BYTES;

export interface NodePointer {
  address: number;
  /** Of its own records. */
  count: number;
  depth: number;
}

/** A B-tree of version 2. */
export class Tree {
  readonly type: number;
  readonly recordBytes: number;
  readonly root: NodePointer | undefined;
  private readonly nodeBytes: number;
  private readonly countBytes: number;
  private readonly totalBytes = [0];

  constructor(
    private readonly file: Addressed,
    address: number,
  ) {
    const header = file.from(address, MAX_HEADER_BYTES).expect("BTHD").skip(1);
    const [type, nodeBytes, recordBytes, depth] = [1, 4, 2, 2].map((size) => header.unsigned(size));
    const root = { address: header.skip(2).address(), count: header.unsigned(2), depth };
    header.skip(file.superblock.lengthBytes).verify();
    if (!recordBytes || depth > MAX_DEPTH) throw damaged("an index has an impossible form");
    this.type = type;
    this.nodeBytes = nodeBytes;
    this.recordBytes = recordBytes;
    this.root = Number.isFinite(root.address) ? root : undefined;

    // A pointer to a child holds counts, each as wide as its largest possible value needs.
    let mostBelow = Math.floor((nodeBytes - NODE_FRAME) / recordBytes);
    this.countBytes = bytesFor(mostBelow);
    for (let level = 0; level < depth; level++) {
      const pointerBytes = file.superblock.offsetBytes + this.countBytes + this.totalBytes[level];
      const most = Math.floor((nodeBytes - NODE_FRAME - pointerBytes) / (recordBytes + pointerBytes));
      mostBelow = (most + 1) * mostBelow + most;
      this.totalBytes.push(bytesFor(mostBelow));
    }
  }

  node({ address, count, depth }: NodePointer): { records: Fields[]; children: NodePointer[] } {
    const node = this.file.at(address, this.nodeBytes).expect(depth ? "BTIN" : "BTLF");
    const records = node.skip(2).list(count, () => node.part(this.recordBytes));
    const children = node.list(depth ? count + 1 : 0, () => {
      const child = { address: node.address(), count: node.unsigned(this.countBytes), depth: depth - 1 };
      node.skip(this.totalBytes[depth - 1]);
      return child;
    });
    node.verify();
    return { records, children };
  }
}

/** All records of a B-tree of version 2, in no particular order. */
export function treeRecords(file: Addressed, address: number): Fields[] {
  const tree = new Tree(file, address);
  const visit = loopGuard("the nodes of an index");
  const pointers = tree.root ? [tree.root] : [];
  const records: Fields[][] = [];
  for (const pointer of pointers) {
    visit(pointer.address);
    const node = tree.node(pointer);
    records.push(node.records);
    for (const child of node.children) pointers.push(child);
  }
  return records.flat();
}
