import type { Convention } from "../core/convention.ts";
import { labelledBy, listsTexts } from "../core/links.ts";

/** WRF spells each record's date in `Times`, and its XTIME often counts from a start that it does not name. */
export const wrfTimes: Convention = {
  describe({ dims: [dimension] }, neighbours) {
    if (dimension?.name !== "Time" || dimension.coordinate?.time || dimension.labels) return [];
    const times = neighbours.find("Times");
    if (!times || times.dims[0]?.name !== dimension.name || !listsTexts(times, dimension.size)) return [];
    return labelledBy(0, times, "WRF's name for its dates");
  },
};
