// Keeps `shown` in step with the selected view.

import { messageOf } from "../../src/model/errors.ts";
import { loadContext, type ViewContext } from "../../src/plot/data/cache/context.ts";
import { type Background, Sharpener } from "../../src/plot/data/cache/sharpener.ts";
import type { View } from "../../src/plot/document/view.ts";
import type { Size } from "../../src/plot/drawing/marks.ts";
import { THEMES } from "../../src/plot/drawing/theme.ts";
import { loadSubjects } from "../../src/plot/lineup.ts";
import { dataKey, loadScene, refineScene, sameScene } from "../../src/plot/load.ts";
import { PRIORITY } from "../../src/reader/protocol.ts";
import { measure } from "../drawing/font.ts";
import type { CallOptions } from "../host/reader-client.ts";
import { Cancelled, readerClient } from "../host/reader-client.ts";
import { cache, openFilesWith } from "./cache.ts";
import type { Shown } from "./store.ts";
import { getState, keyOf, revisionOf, revisionsOf, selectedView, setState, useApp } from "./store.ts";

/** A load this young is left to finish, so that a dragged slider shows pictures on the way. */
const PATIENCE_MILLISECONDS = 200;

interface Job {
  key: string;
  revision: string;
  view: View;
  size: Size;
}

let running: { job: Job; controller: AbortController; started: number; refining: boolean } | undefined;
let finished: Job | undefined;
let sharpened = 0;

const background: Background = {
  readerOf: (file, signal) =>
    readerClient.forFile(file, {
      signal,
      priority: PRIORITY.sharpening,
      // A report may still be on its way when the work is cancelled, and nothing would clear it.
      onProgress: (sharpening) => signal.aborted || setState({ sharpening }),
    }),
  revisionOf: (file) => revisionOf(getState(), file),
};

const sharpener = new Sharpener(background, () => {
  sharpened++;
  finished = undefined;
  update();
});

function wantedJob(state = getState()): Job | undefined {
  const view = selectedView(state);
  const { selection, stageSize: size } = state;
  return view && selection && { key: keyOf(selection), revision: revisionsOf(state, view), view, size };
}

const sameJob = (a: Job | undefined, b: Job | undefined): boolean =>
  a?.key === b?.key && a?.view === b?.view && a?.size === b?.size && a?.revision === b?.revision;
const sameData = (a: Job, b: Job | undefined): boolean => a.key === b?.key && dataKey(a.view) === dataKey(b.view);

/** For loading a view of open files, as the stage would show it. */
export function contextFor(view: View, options: CallOptions, checkpoint?: ViewContext["checkpoint"]): ViewContext {
  // The theme's size of type moves the frames, and with them what is in view.
  const pen = { theme: THEMES[view.theme ?? "light"], measure };
  const canvas = { ...getState().stageSize, pen, pixelRatio: devicePixelRatio, bare: false };
  return loadContext(view, canvas, openFilesWith(options), cache, checkpoint);
}

async function load(job: Job, signal: AbortSignal, onRefining: () => void): Promise<void> {
  const { key, view } = job;
  let held: Partial<Shown> = {};
  let holding: ReturnType<typeof setTimeout> | undefined;
  const show = (change: Partial<Shown>): void => {
    const all = { ...held, ...change };
    held = {};
    clearTimeout(holding);
    if (wantedJob()?.key === key)
      setState(({ shown }) => ({ shown: { ...(shown.key === key && shown), key, loading: true, ...all } }));
  };
  // A load that finds everything in the cache ends before the timer does, and so is laid out once.
  const showSoon = (change: Partial<Shown>): void => {
    Object.assign(held, change);
    clearTimeout(holding);
    holding = setTimeout(() => show({}));
  };
  const onProgress = (progress: number): void => {
    if (!signal.aborted) setState({ progress });
  };
  const plain = contextFor(view, { signal, onProgress }, (fraction) => {
    if (signal.aborted || !sameJob(job, wantedJob())) throw new Cancelled();
    onProgress(fraction);
  });
  const context = sharpener.drafting(plain);
  try {
    const { shown } = getState();
    const current =
      shown.key === key && shown.view && dataKey(shown.view) === dataKey(view) && !shown.error
        ? shown.scene
        : undefined;
    show({});
    const lineup = await loadSubjects(context);
    if (!current) showSoon({ lineup });
    const coarse = await loadScene(context, lineup);
    // While the user zooms, the detail that is on show stays until better arrives.
    if (!current) showSoon({ scene: coarse, view, error: undefined });
    onRefining();
    const fine = await refineScene(context, coarse);
    const scene = current && sameScene(current, fine) ? current : fine;
    sharpener.sweep();
    show({ lineup: scene, scene, view, loading: false });
  } catch (error) {
    if (sameJob(job, wantedJob())) show({ error: messageOf(error), loading: false });
    else show({});
  }
}

function update(): void {
  const job = wantedJob();
  if (running) {
    const outdated = running.refining ? !sameJob(running.job, job) : !sameData(running.job, job);
    if (outdated && performance.now() - running.started > PATIENCE_MILLISECONDS) running.controller.abort();
    return;
  }
  if (!job && finished) {
    finished = undefined;
    sharpener.sweep(true);
    setState({ sharpening: undefined });
  }
  if (!job || sameJob(job, finished)) return;
  const attempt = { job, controller: new AbortController(), started: performance.now(), refining: false };
  const sharpenedBefore = sharpened;
  running = attempt;
  const impatience = setTimeout(update, PATIENCE_MILLISECONDS + 10);
  const onRefining = (): void => void Object.assign(attempt, { refining: true });
  void load(job, attempt.controller.signal, onRefining).then(() => {
    clearTimeout(impatience);
    running = undefined;
    finished = getState().shown.loading || sharpened !== sharpenedBefore ? undefined : job;
    setState(({ sharpening }) => ({ progress: undefined, sharpening: sharpener.busy ? (sharpening ?? 0) : undefined }));
  });
}

/** Resolves once the stage has all that its view asks for. */
export function sceneSettled(): Promise<void> {
  const settled = (): boolean => !running && !sharpener.busy;
  return new Promise((resolve) => {
    const stop = useApp.subscribe(() => settled() && finish());
    const finish = (): void => {
      stop();
      resolve();
    };
    if (settled()) finish();
  });
}

export function reloadScene(): void {
  finished = undefined;
  sharpener.sweep(true);
  update();
}

export function cancelReading(): void {
  setState({ playing: undefined });
  running?.controller.abort();
  sharpener.cancel();
  readerClient.cancelAll();
}

export function startSceneLoader(): void {
  useApp.subscribe(update);
}
