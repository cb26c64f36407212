import { frameRateFor } from "../../src/launch/outputs.ts";
import { messageOf } from "../../src/model/errors.ts";
import { steadyPatches, withPatches } from "../../src/plot/animation.ts";
import { type Dial, dialsOf, frameAt } from "../../src/plot/dials.ts";
import type { View } from "../../src/plot/document/view.ts";
import { loadWholeScene } from "../../src/plot/load.ts";
import type { Lineup } from "../../src/plot/views/common/scene.ts";
import { Cancelled } from "../host/reader-client.ts";
import { contextFor, sceneSettled } from "./scene-loader.ts";
import { getState, keyOf, notify, selectedLineup, selectedView, setState, useApp } from "./store.ts";
import { changeView, DRAG } from "./views.ts";

let controller: AbortController | undefined;

const pause = (milliseconds: number): Promise<void> => new Promise((resume) => setTimeout(resume, milliseconds));

/** Each frame is read while the one before is on show, and none is skipped. */
async function run(place: number, signal: AbortSignal): Promise<void> {
  const gesture = `${DRAG} play ${performance.now()}`;
  const upcoming = (): { view: View; lineup: Lineup; dial: Dial } => {
    const [view, lineup] = [selectedView(getState()), selectedLineup(getState())];
    const dial = lineup && dialsOf(lineup)[place];
    if (signal.aborted || !view || !lineup || !dial) throw new Cancelled();
    const position = (dial.subject.plan.picks[dial.dim].start + 1) % dial.size;
    return { view: frameAt(view, lineup, dial, position), lineup, dial };
  };
  const first = upcoming();
  const patches = await steadyPatches(contextFor(first.view, { signal }), first.lineup, place);
  if (signal.aborted) throw new Cancelled();
  changeView((view) => (view.layers.length === patches.length ? withPatches(view, patches) : view), gesture);
  for (;;) {
    await sceneSettled();
    const { view, dial } = upcoming();
    await Promise.all([
      loadWholeScene(contextFor(view, { signal })),
      pause(1000 / frameRateFor(dial.size)),
      new Promise(requestAnimationFrame),
    ]);
    // The user may have changed the view meanwhile.
    await sceneSettled();
    const next = upcoming().view;
    changeView(() => next, gesture);
  }
}

/** `dial` is a place among the picture's dials. */
export function togglePlaying(dial: number): void {
  const { playing, selection } = getState();
  controller?.abort();
  setState({ playing: playing === dial ? undefined : dial });
  if (playing === dial || !selection) return;
  const playback = new AbortController();
  controller = playback;
  const stop = useApp.subscribe((state) => {
    if (state.playing !== dial || state.stage !== "view" || keyOf(state.selection) !== keyOf(selection))
      playback.abort();
  });
  run(dial, playback.signal).catch((error) => {
    stop();
    if (controller === playback) setState({ playing: undefined });
    if (!(error instanceof Cancelled)) notify(`Playing stopped: ${messageOf(error)}`);
  });
}
