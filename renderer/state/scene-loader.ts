// Keeps `shown` in step with the selected view.

import { messageOf } from "../../src/model/errors.ts";
import { THEMES } from "../../src/plot/drawing/theme.ts";
import { Cache } from "../../src/plot/load/cache.ts";
import { loadContext } from "../../src/plot/load/context.ts";
import { refineScene } from "../../src/plot/load/refine.ts";
import { dataKey, loadScene, loadSubjects } from "../../src/plot/load/scene.ts";
import type { View } from "../../src/plot/view/settings.ts";
import { measure } from "../drawing/font.ts";
import { Cancelled, readerClient } from "../reader-client.ts";
import { type AppState, getState, keyOf, type Shown, selectedView, setState, useApp } from "./store.ts";

const CACHE_BYTES = 160 * 2 ** 20;
/** A load this young is left to finish, so that a dragged slider shows pictures on the way. */
const PATIENCE_MILLISECONDS = 200;

export const cache = new Cache(CACHE_BYTES);

interface Job {
  key: string;
  file: number;
  view: View;
  size: AppState["stageSize"];
}

let running: { job: Job; controller: AbortController; started: number } | undefined;
let finished: Job | undefined;

function wantedJob(state = getState()): Job | undefined {
  const view = selectedView(state);
  const { selection, stageSize: size } = state;
  return view && selection && { key: keyOf(selection), file: selection.file, view, size };
}

const sameJob = (a: Job | undefined, b: Job | undefined): boolean =>
  a?.key === b?.key && a?.view === b?.view && a?.size === b?.size;
const sameData = (a: Job, b: Job | undefined): boolean => a.key === b?.key && dataKey(a.view) === dataKey(b.view);

async function load(job: Job, signal: AbortSignal): Promise<void> {
  const { key, file, view } = job;
  const show = (change: Partial<Shown>): void => {
    if (wantedJob()?.key === key)
      setState(({ shown }) => ({ shown: { ...(shown.key === key && shown), key, loading: true, ...change } }));
  };
  const onProgress = (progress: number): void => setState({ progress });
  // The theme's size of type moves the frames, and with them what is in view.
  const pen = { theme: THEMES[view.theme ?? "light"], measure };
  const context = loadContext(
    view,
    { ...job.size, pen, pixelRatio: devicePixelRatio, bare: false },
    readerClient.forFile(file, { signal, onProgress }),
    cache,
    file,
    (fraction) => {
      if (signal.aborted || !sameJob(job, wantedJob())) throw new Cancelled();
      onProgress(fraction);
    },
  );
  try {
    const { shown } = getState();
    const current = shown.key === key && shown.scene && dataKey(shown.scene.view) === dataKey(view) && !shown.error;
    show({});
    const subjects = await loadSubjects(context);
    if (!current) show({ subjects });
    const scene = await loadScene(context, subjects);
    // While the user zooms, the detail that is on show stays until better arrives.
    if (!current) show({ scene, error: undefined });
    show({ subjects, scene: await refineScene(context, scene), loading: false });
  } catch (error) {
    if (sameJob(job, wantedJob())) show({ error: messageOf(error), loading: false });
  }
}

function update(): void {
  const job = wantedJob();
  if (running) {
    if (!sameData(running.job, job) && performance.now() - running.started > PATIENCE_MILLISECONDS)
      running.controller.abort();
    return;
  }
  if (!job) finished = undefined;
  if (!job || sameJob(job, finished)) return;
  const controller = new AbortController();
  running = { job, controller, started: performance.now() };
  const impatience = setTimeout(update, PATIENCE_MILLISECONDS + 10);
  void load(job, controller.signal).then(() => {
    clearTimeout(impatience);
    running = undefined;
    finished = getState().shown.loading ? undefined : job;
    setState({ progress: undefined });
  });
}

export function reloadScene(): void {
  finished = undefined;
  update();
}

export function cancelReading(): void {
  running?.controller.abort();
  readerClient.cancelAll();
}

export function startSceneLoader(): void {
  useApp.subscribe(update);
}
