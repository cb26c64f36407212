import type { Selection } from "../../model/selection.ts";
import { giveWay } from "../read/give-way.ts";
import type { Job } from "./job.ts";
import { placeResult } from "./place.ts";
import { pool } from "./pool.ts";

/**
 * Fills `target`, which holds the elements of `selection`, from jobs that are planned a batch at a time. `check` throws
 * once the read is to stop. After a fault nothing more is written to `target`.
 */
export async function runJobs(
  batches: Iterator<Job[]>,
  selection: Selection,
  target: Uint8Array,
  check: () => void,
): Promise<void> {
  let fault: { error: unknown } | undefined;
  const checkAll = (): void => {
    if (fault) throw fault.error;
    check();
  };
  const plan = (): Job[] | undefined => {
    checkAll();
    return batches.next().value;
  };
  const running: Promise<void>[] = [];
  try {
    for (let batch = await giveWay(plan); batch; batch = await giveWay(plan))
      for (const job of batch) {
        if (running.length >= pool.jobsPerRead) await running.shift();
        checkAll();
        const done = pool.run({ job, check: checkAll, take: (result) => placeResult(target, selection, job, result) });
        running.push(
          done.catch((error: unknown) => {
            fault ??= { error };
          }),
        );
      }
    for (const done of running) {
      await done;
      checkAll();
    }
  } catch (error) {
    fault ??= { error };
    throw error;
  }
}
