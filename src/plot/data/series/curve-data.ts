import { formatAddress } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Range } from "../../../model/selection.ts";
import { indicesOf, single } from "../../../model/selection.ts";
import type { FloatArray } from "../../../model/values.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateSlice, indexTexts } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { sliceOf } from "../subject/subject.ts";

const MAX_CURVE_POINTS = 2 ** 24;

export interface CurveData {
  subject: Subject;
  /** The layer that it is of. */
  layer: number;
  label: string;
  /** In degrees. */
  angles: FloatArray;
  radii: FloatArray;
  /** The samples go once round the circle, so the last joins the first. */
  closed: boolean;
  selection: Range[];
}

function goesRound(angles: FloatArray): boolean {
  const span = Math.abs(angles[angles.length - 1] - angles[0]);
  return angles.length > 2 && span < 360 && 360 - span <= (1.5 * span) / (angles.length - 1);
}

/** A curve for each of a subject's few columns. */
export async function loadCurves(context: LoadContext, subject: Subject, layer: number): Promise<CurveData[]> {
  const { field, plan, address, x, y } = subject;
  const { count } = plan.picks[plan.xDim ?? 0];
  if (!x || !count) throw new DataError(`${formatAddress(address)} has no elements`);
  if (count > MAX_CURVE_POINTS)
    throw new DataError(`${count} points are too many; pick at most ${MAX_CURVE_POINTS} with an index`);
  const { yDim } = plan;
  const texts = yDim === undefined ? undefined : await indexTexts(context.cached, field, yDim, plan.picks[yDim]);
  const columns = yDim === undefined ? [undefined] : [...indicesOf(plan.picks[yDim])];
  return Promise.all(
    columns.map(async (column, i) => {
      const selection = selectionOf(plan, undefined, column === undefined ? undefined : single(column));
      const [angles, radii] = await Promise.all(
        [coordinateSlice(x, selection), y ? coordinateSlice(y, selection) : sliceOf(subject, selection)].map((slice) =>
          context.cached("numbers", slice),
        ),
      );
      const name = formatAddress({ path: field.name.trim(), index: address.index });
      return {
        subject,
        layer,
        label: column === undefined ? name : (texts?.[i] ?? `${name} ${column}`),
        angles,
        radii,
        closed: goesRound(angles),
        selection,
      };
    }),
  );
}
