import { damaged } from "../../model/errors.ts";
import { type Addressed, bytesFor, CHECKSUM_BYTES, type Fields, loopGuard } from "./structures/fields.ts";

const MAX_HEADER_BYTES = 64;
const MAX_DEPTH = 64;
/** A node's mark, version, type and checksum. */
const NODE_FRAME = 6 + CHECKSUM_BYTES;

/** All records of a B-tree of version 2, in no particular order. */
export function treeRecords(file: Addressed, address: number): Fields[] {
  const header = file.from(address, MAX_HEADER_BYTES).expect("BTHD").skip(2);
  const [nodeBytes, recordBytes, depth] = [4, 2, 2].map((size) => header.unsigned(size));
  const root = { address: header.skip(2).address(), count: header.unsigned(2), depth };
  header.skip(file.superblock.lengthBytes).verify();
  if (!recordBytes || depth > MAX_DEPTH) throw damaged("an index has an impossible form");

  // A pointer to a child holds counts, each as wide as its largest possible value needs.
  let mostBelow = Math.floor((nodeBytes - NODE_FRAME) / recordBytes);
  const countBytes = bytesFor(mostBelow);
  const totalBytes = [0];
  for (let level = 0; level < depth; level++) {
    const pointerBytes = file.superblock.offsetBytes + countBytes + totalBytes[level];
    const most = Math.floor((nodeBytes - NODE_FRAME - pointerBytes) / (recordBytes + pointerBytes));
    mostBelow = (most + 1) * mostBelow + most;
    totalBytes.push(bytesFor(mostBelow));
  }

  const visit = loopGuard("the nodes of an index");
  const nodes = Number.isFinite(root.address) ? [root] : [];
  const records: Fields[][] = [];
  for (const { address, count, depth } of nodes) {
    visit(address);
    const node = file.at(address, nodeBytes).expect(depth ? "BTIN" : "BTLF");
    records.push(node.skip(2).list(count, () => node.part(recordBytes)));
    for (let child = 0; depth && child <= count; child++) {
      nodes.push({ address: node.address(), count: node.unsigned(countBytes), depth: depth - 1 });
      node.skip(totalBytes[depth - 1]);
    }
    node.verify();
  }
  return records.flat();
}
