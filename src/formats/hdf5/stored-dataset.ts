import type { StoredFilter } from "./filters.ts";
import type { Metadata } from "./h5wasm.ts";
import type { FoundType } from "./objects.ts";
import type { Extent, Storage } from "./storage.ts";
import type { ObjectHeader } from "./structures/object-header.ts";

/** What a dataset's header says. */
export interface StoredDataset extends FoundType, Extent, Storage {
  /** As stored, and through no soft or external link. */
  path: string;
  header: ObjectHeader;
  filters: StoredFilter[];
  virtualSources?: Metadata["virtual_sources"];
}
