import { range } from "d3-array";
import { frameRateFor } from "../../src/launch/outputs.ts";
import { messageOf } from "../../src/model/errors.ts";
import { steadyPatches, withPatches } from "../../src/plot/animation.ts";
import { bytesOf } from "../../src/plot/data/cache/cache.ts";
import { dialsOf, frameAt } from "../../src/plot/dials.ts";
import type { View } from "../../src/plot/document/view.ts";
import { loadWholeScene } from "../../src/plot/load.ts";
import { Cancelled } from "../host/reader-client.ts";
import { CACHE_BYTES } from "./cache.ts";
import { contextFor, sceneSettled } from "./scene-loader.ts";
import { getState, keyOf, notify, selectedLineup, selectedView, setState, useApp } from "./store.ts";
import { changeView, DRAG } from "./views.ts";

const MAX_FRAMES_AHEAD = 3;
/** What is read ahead must still be in the cache when its turn comes. */
const BYTES_AHEAD = CACHE_BYTES / 4;

let controller: AbortController | undefined;

const pause = (milliseconds: number): Promise<void> => new Promise((resume) => setTimeout(resume, milliseconds));

/** The views of the next `count` frames along a dial. */
function upcoming(place: number, count: number): { views: View[]; size: number } {
  const [view, lineup] = [selectedView(getState()), selectedLineup(getState())];
  const dial = lineup && dialsOf(lineup)[place];
  if (!view || !lineup || !dial) throw new Cancelled();
  const { start } = dial.subject.plan.picks[dial.dim];
  const views = range(1, count + 1).map((step) => frameAt(view, lineup, dial, (start + step) % dial.size));
  return { views, size: dial.size };
}

/** Brings frames into the cache, each once. */
class ReadAhead {
  private loads = new Map<string, Promise<unknown>>();

  constructor(private readonly signal: AbortSignal) {}

  /** Resolves when the first has been read. The fault of a later one waits for its turn. */
  read(views: View[]): Promise<unknown> {
    const loads = views.map((view): [string, Promise<unknown>] => {
      const key = JSON.stringify(view);
      const load = this.loads.get(key) ?? loadWholeScene(contextFor(view, { signal: this.signal }));
      load.catch(() => undefined);
      return [key, load];
    });
    this.loads = new Map(loads);
    return loads[0][1];
  }
}

/** Frames are read while earlier ones are on show. Each is painted before the next takes its place, so none is skipped. */
async function run(place: number, signal: AbortSignal, reading: AbortSignal): Promise<void> {
  const gesture = `${DRAG} play ${performance.now()}`;
  const settled = async (): Promise<void> => {
    await sceneSettled();
    if (signal.aborted) throw new Cancelled();
  };
  const [[first], lineup] = [upcoming(place, 1).views, selectedLineup(getState())];
  const patches = lineup ? await steadyPatches(contextFor(first, { signal: reading }), lineup, place) : [];
  if (signal.aborted) throw new Cancelled();
  changeView((view) => (view.layers.length === patches.length ? withPatches(view, patches) : view), gesture);
  await settled();
  const frameBytes = bytesOf(getState().shown.scene?.layers);
  const depth = Math.max(1, Math.min(MAX_FRAMES_AHEAD, Math.floor(BYTES_AHEAD / frameBytes)));
  const ahead = new ReadAhead(reading);
  for (let due = performance.now(); ; ) {
    const { views, size } = upcoming(place, depth);
    due = Math.max(performance.now(), due + 1000 / (frameRateFor(size) * getState().playSpeed));
    await Promise.all([
      ahead.read(views),
      new Promise(requestAnimationFrame).then(() => pause(due - performance.now())),
    ]);
    // The user may have changed the view meanwhile.
    await settled();
    const [next] = upcoming(place, 1).views;
    changeView(() => next, gesture);
    await settled();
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
  // The stage may have come to wait for a frame that is being read ahead.
  const reading = new AbortController();
  playback.signal.addEventListener("abort", () => sceneSettled().then(() => reading.abort()));
  run(dial, playback.signal, reading.signal).catch((error) => {
    stop();
    playback.abort();
    if (controller === playback) setState({ playing: undefined });
    if (!(error instanceof Cancelled)) notify(`Playing stopped: ${messageOf(error)}`);
  });
}
