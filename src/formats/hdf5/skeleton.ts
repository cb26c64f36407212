// The HDF5 library makes the groups and the links, and an empty dataset in the place of every other object.
import { DataError } from "../../model/errors.ts";
import { ROOT } from "../../model/path.ts";
import type { Content, WriteOptions } from "../write/content.ts";
import { addressIn } from "./hdf5-file.ts";
import { CLASS } from "./structures/bit-layout.ts";
import { WritingSession } from "./writing-session.ts";

const NODES_PER_CHECKPOINT = 256;

interface Placeholder {
  path: string;
  /** For each dimension, the scales that the file has already, and that must list this dataset. */
  oldScales: string[][];
}

export interface Skeleton {
  /** The file is there already. */
  appended: boolean;
  groups: string[];
  placeholders: Placeholder[];
  links: Content["links"];
  /** Other objects whose addresses are needed. */
  referred: string[];
}

function userCount(session: WritingSession, scale: string): number {
  return session.call(scale, (h5, file) =>
    h5.get_attribute_names(file, scale).includes("REFERENCE_LIST")
      ? h5.get_attribute_metadata(file, scale, "REFERENCE_LIST").total_size
      : 0,
  );
}

/** The library's routine prints nothing when it gives up, and h5wasm drops its status. */
function attach(session: WritingSession, path: string, scale: string, dim: number): void {
  const before = userCount(session, scale);
  session.call(path, (h5, file) => h5.attach_scale(file, path, scale, dim));
  if (userCount(session, scale) <= before)
    throw new DataError(`${path} cannot be written: the HDF5 library does not take ${scale} as its dimension scale`);
}

function addPlaceholder(session: WritingSession, { path, oldScales }: Placeholder): void {
  const shape = Array<bigint>(Math.max(1, oldScales.length)).fill(0n);
  const metadata = { type: CLASS.integer, size: 4, shape, track_order: true };
  session.call(path, (h5, file) => h5.create_dataset(file, path, 0n, metadata));
  for (const [dim, scales] of oldScales.entries()) for (const scale of scales) attach(session, path, scale, dim);
}

function addLink(session: WritingSession, { path, link }: Content["links"][number]): void {
  const { type, target, file: other = "" } = link;
  session.call(path, (h5, file) =>
    type === "external"
      ? h5.create_external_link(file, other, target, path)
      : h5[`create_${type}_link`](file, target, path),
  );
}

/** Returns the address of each object. */
export async function writeSkeleton(
  filePath: string,
  { appended, groups, placeholders, links, referred }: Skeleton,
  { checkpoint }: WriteOptions,
): Promise<Map<string, number>> {
  const session = await WritingSession.start(filePath);
  const addresses = new Map<string, number>();
  const noteAddress = async (path: string): Promise<void> => {
    addresses.set(path, addressIn(session.call(path, (h5, file) => h5.create_object_reference(file, path))));
    if (addresses.size % NODES_PER_CHECKPOINT === 0) await checkpoint(0);
  };
  try {
    session.open(appended);
    for (const path of groups) {
      if (path !== ROOT) session.call(path, (h5, file) => h5.create_group(file, path, true));
      await noteAddress(path);
    }
    for (const placeholder of placeholders) {
      addPlaceholder(session, placeholder);
      await noteAddress(placeholder.path);
    }
    for (const link of links) addLink(session, link);
    for (const path of referred) if (!addresses.has(path)) await noteAddress(path);
    session.close();
    return addresses;
  } finally {
    session.abandon();
  }
}
