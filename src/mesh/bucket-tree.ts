// Sorts cells into buckets, so that a pixel tests a few cells and not all. Each chart of sheets.ts has a tree.
//
// `nodes` has four numbers a node. Nodes 0 to 5 are the charts' boxes (left, bottom, width, height), and 6 to 11 their
// roots. A leaf is (first entry, count, 0, 0); any other node is (first child, 0, columns, rows). `entries` lists cells.
import { type Buckets, Coverage, type Division } from "./coverage.ts";
import type { Mesh, Shape } from "./mesh.ts";
import { type Box, CHARTS, cellOf, type Sheet, SLACK, sheetsOf } from "./sheets.ts";

const LEAF_SIZE = 12;
const MAX_DEPTH = 6;
/** Float32 counts exactly up to here. */
const MAX_ENTRIES = 2 ** 24;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

interface Branch extends Division, Buckets {
  /** The buckets that are divided again, in order. */
  branches: { bucket: number; branch: Branch }[];
}

const outline = new Float64Array(8);

/** As many buckets as cells, shaped like the average cell. */
function divisionOf(sheet: Sheet, members: Int32Array, box: Box): Division {
  const count = members.length;
  let width = 0;
  let height = 0;
  // A sample shows that shape. An even step could keep to a few columns of a grid.
  for (let i = 0, sampled = 2 * Math.sqrt(count); i < sampled; i++) {
    const turns = i * GOLDEN_RATIO;
    sheet.outline(members[Math.floor(count * (turns - Math.floor(turns)))], outline);
    width += Math.min(1, (Math.abs(outline[0] - outline[4]) + Math.abs(outline[2] - outline[6])) / box[2]);
    height += Math.min(1, (Math.abs(outline[1] - outline[5]) + Math.abs(outline[3] - outline[7])) / box[3]);
  }
  const columns = Math.max(1, Math.min(count, Math.round(Math.sqrt((count * height) / width) || 1)));
  return { box, columns, rows: Math.max(1, Math.round(count / columns)) };
}

function bucketBox({ box, columns, rows }: Division, bucket: number): Box {
  const [width, height] = [box[2] / columns, box[3] / rows];
  return [box[0] + (bucket % columns) * width, box[1] + Math.floor(bucket / columns) * height, width, height];
}

class Splitter {
  /** What its branches add to the leaves that they replace. */
  addedNodes = 0;
  addedEntries = 0;
  private readonly coverage = new Coverage();

  /** Slivers and fans can be split without end, so the entries that splitting may add are rationed. */
  constructor(private readonly allowance: number) {}

  /** Undefined where the members stay one leaf. */
  split(sheet: Sheet, members: Int32Array, box: Box, depth: number): Branch | undefined {
    if (members.length <= LEAF_SIZE || depth >= MAX_DEPTH || Math.min(box[2], box[3]) <= 8 * SLACK) return undefined;
    const branch = this.divide(sheet, members, box);
    if (!branch) return undefined;
    const { starts, columns, rows } = branch;
    if (depth > 0 && branch.members.length > (members.length * columns * rows) / 2) return undefined;
    this.addedNodes += columns * rows;
    this.addedEntries += branch.members.length - members.length;
    for (let bucket = 0; bucket < columns * rows; bucket++) {
      if (starts[bucket + 1] - starts[bucket] <= LEAF_SIZE) continue;
      const inBucket = branch.members.subarray(starts[bucket], starts[bucket + 1]);
      const inner = this.split(sheet, inBucket, bucketBox(branch, bucket), depth + 1);
      if (inner) branch.branches.push({ bucket, branch: inner });
    }
    return branch;
  }

  private divide(sheet: Sheet, members: Int32Array, box: Box): Branch | undefined {
    const most = members.length + Math.min(this.allowance - this.addedEntries, 10 * members.length);
    let { columns, rows } = divisionOf(sheet, members, box);
    for (; columns * rows > 1; [columns, rows] = [Math.ceil(columns / 2), Math.ceil(rows / 2)]) {
      const buckets = this.coverage.sort(sheet, members, { box, columns, rows }, most);
      if (buckets) return { box, columns, rows, starts: buckets.starts, members: buckets.members, branches: [] };
    }
    return undefined;
  }
}

class TreeWriter {
  private nodeCount = 2 * CHARTS;
  private entryCount = 0;

  constructor(
    readonly nodes: Float32Array,
    readonly entries: Float32Array,
  ) {}

  /** Makes the nodes from `node` on the leaves of the buckets from `first` up to `end`. */
  leaves(node: number, { starts, members }: Buckets, first: number, end: number): void {
    const { nodes, entries } = this;
    const shift = this.entryCount - starts[first];
    for (let bucket = first, at = 4 * node; bucket < end; bucket++, at += 4) {
      nodes[at] = starts[bucket] + shift;
      nodes[at + 1] = starts[bucket + 1] - starts[bucket];
    }
    for (let i = starts[first], last = starts[end]; i < last; i++) entries[i + shift] = cellOf(members[i]);
    this.entryCount = starts[end] + shift;
  }

  branch(node: number, branch: Branch): void {
    const { columns, rows } = branch;
    const firstChild = this.nodeCount;
    this.nodeCount += columns * rows;
    this.nodes[4 * node] = firstChild;
    this.nodes[4 * node + 2] = columns;
    this.nodes[4 * node + 3] = rows;
    let next = 0;
    for (const inner of branch.branches) {
      this.leaves(firstChild + next, branch, next, inner.bucket);
      this.branch(firstChild + inner.bucket, inner.branch);
      next = inner.bucket + 1;
    }
    this.leaves(firstChild + next, branch, next, columns * rows);
  }
}

/** Only `cells` will be found. */
export function indexed(shape: Shape, cells: Int32Array): Mesh {
  const splitter = new Splitter(Math.min(MAX_ENTRIES - 2 * cells.length, 100_000 + 16 * cells.length));
  const charts = sheetsOf(shape, cells).map((sheet) => {
    const box = sheet.box();
    return { box, members: sheet.members, root: splitter.split(sheet, sheet.members, box, 0) };
  });
  const writer = new TreeWriter(
    new Float32Array(4 * (2 * CHARTS + splitter.addedNodes)),
    new Float32Array(charts.reduce((count, { members }) => count + members.length, splitter.addedEntries)),
  );
  for (const [chart, { box, members, root }] of charts.entries()) {
    writer.nodes.set(box, 4 * chart);
    if (root) writer.branch(CHARTS + chart, root);
    else writer.leaves(CHARTS + chart, { members, starts: Int32Array.of(0, members.length) }, 0, 1);
  }
  return { ...shape, nodes: writer.nodes, entries: writer.entries };
}
