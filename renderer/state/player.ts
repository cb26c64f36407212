import { frameRateFor } from "../../src/launch/outputs.ts";
import { messageOf } from "../../src/model/errors.ts";
import { frameAt, playableDims, steadySettings } from "../../src/plot/animation.ts";
import { loadWholeScene } from "../../src/plot/data/fields/refine.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { View } from "../../src/plot/document/settings.ts";
import { Cancelled } from "../host/reader-client.ts";
import { contextFor, sceneSettled } from "./scene-loader.ts";
import { getState, keyOf, notify, selectedSubjects, selectedView, setState, useApp } from "./store.ts";
import { DRAG, editView } from "./views.ts";

let controller: AbortController | undefined;

const pause = (milliseconds: number): Promise<void> => new Promise((resume) => setTimeout(resume, milliseconds));

/** Each frame is read while the one before is on show, and none is skipped. */
async function run(file: number, dim: number, signal: AbortSignal): Promise<void> {
  const gesture = `${DRAG} play ${performance.now()}`;
  const following = (): [View, Subject[], number] => {
    const [view, subjects] = [selectedView(getState()), selectedSubjects(getState())];
    if (signal.aborted || !view || !subjects || !playableDims(subjects[0]).includes(dim)) throw new Cancelled();
    const { field, plan } = subjects[0];
    return [frameAt(view, subjects, dim, (plan.picks[dim].start + 1) % field.shape[dim]), subjects, field.shape[dim]];
  };
  const [first, subjects] = following();
  editView(await steadySettings(contextFor(file, first, { signal }), subjects, dim), gesture);
  for (;;) {
    await sceneSettled();
    const [next, , frames] = following();
    await Promise.all([
      loadWholeScene(contextFor(file, next, { signal })),
      pause(1000 / frameRateFor(frames)),
      new Promise(requestAnimationFrame),
    ]);
    // The user may have changed the view meanwhile.
    editView({ data: following()[0].data }, gesture);
  }
}

export function togglePlaying(dim: number): void {
  const { playing, selection } = getState();
  controller?.abort();
  setState({ playing: playing === dim ? undefined : dim });
  if (playing === dim || !selection) return;
  const own = new AbortController();
  controller = own;
  const stop = useApp.subscribe((state) => {
    if (state.playing !== dim || state.stage !== "view" || keyOf(state.selection) !== keyOf(selection)) own.abort();
  });
  run(selection.file, dim, own.signal).catch((error) => {
    stop();
    if (controller === own) setState({ playing: undefined });
    if (!(error instanceof Cancelled)) notify(`Playing stopped: ${messageOf(error)}`);
  });
}
