import { SCAN_TIME, SCAN_TIME_PARTS } from "../../conventions/products/gpm.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { childPath } from "../../model/path.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import { dayNumber, isValidDate } from "../../time/calendar.ts";
import { DAY_SECONDS } from "../../time/iso.ts";
import type { Computation } from "./computation.ts";

function millisecondsOf([year, month, day, hour, minute, second, millisecond]: number[]): number {
  const isClock = Math.min(hour, minute, second, millisecond) >= 0 && hour < 24 && minute < 60 && second <= 60;
  if (!isClock || !(year > 0) || !isValidDate("standard", [year, month, day])) return Number.NaN;
  const seconds = dayNumber("standard", [year, month, day]) * DAY_SECONDS + 3600 * hour + 60 * minute + second;
  return 1000 * seconds + millisecond;
}

export const scanTimes: Computation<RecipeBy<"scan-times">> = {
  async open(_, target) {
    const parts = await mapInTurn(SCAN_TIME_PARTS, (name) =>
      target.open(undefined, { address: { path: childPath(target.address.path, name) } }),
    );
    return {
      shape: parts[0].shape,
      time: SCAN_TIME.time,
      async numbers(selection) {
        const columns = await mapInTurn(parts, (part) => part.numbers(selection));
        return Float64Array.from(columns[0], (_, scan) => millisecondsOf(columns.map((column) => column[scan])));
      },
    };
  },
};
