import { availableParallelism } from "node:os";

/** So many hidden pages may draw side by side. Each costs about 100 MB, and all share one process for reading and one for WebGL. */
export const MAX_PAGES = Math.min(4, availableParallelism());
