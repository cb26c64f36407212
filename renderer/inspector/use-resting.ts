import { useLayoutEffect, useState } from "react";
import { shallow } from "zustand/shallow";
import type { View } from "../../src/plot/document/view.ts";
import { settingsOf } from "../../src/plot/edit.ts";
import { SETTING_NAMES } from "../../src/plot/settings.ts";
import { DEFAULT_VIEW } from "../../src/plot/view.ts";
import type { Lineup, Scene } from "../../src/plot/views/common/scene.ts";
import { type AppState, getState, keyOf, selectedLineup, selectedView, useApp } from "../state/store.ts";
import { UNZOOMED } from "../state/views.ts";

const REST_MILLISECONDS = 150;
const PLAYING_MILLISECONDS = 500;

interface Inspected {
  key: string;
  view: View;
  lineup: Lineup | undefined;
  scene: Scene | undefined;
}

function inspectedIn(state: AppState): Inspected {
  const key = keyOf(state.selection);
  const scene = state.shown.key === key ? state.shown.scene : undefined;
  return { key, view: selectedView(state) ?? DEFAULT_VIEW, lineup: selectedLineup(state), scene };
}

/** Whether two views differ only by a pan or a zoom, or with `playing` also by their frames. */
function isOnlyMoved(now: View, old: View, playing: boolean): boolean {
  const sameLayer = (layer: number): boolean => {
    const [a, b] = [settingsOf(now, layer), settingsOf(old, layer)];
    const sameData = playing
      ? shallow(
          a.data.map(({ path }) => path),
          b.data.map(({ path }) => path),
        )
      : a.data === b.data;
    return sameData && SETTING_NAMES.every((name) => name in UNZOOMED || a[name] === b[name]);
  };
  return now.lead === old.lead && now.layers.length === old.layers.length && [...now.layers.keys()].every(sameLayer);
}

/**
 * The selected view and what was read for it. Drawing the panel takes as long as drawing the picture, so it follows
 * a pan or a zoom once that has come to rest, and playing twice a second.
 */
export function useResting(): Inspected {
  const [inspected, setInspected] = useState(() => inspectedIn(getState()));
  useLayoutEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const catchUp = (): void => {
      clearTimeout(timer);
      timer = undefined;
      const now = inspectedIn(getState());
      setInspected((old) => (shallow(old, now) ? old : now));
    };
    const stop = useApp.subscribe((state, before) => {
      const [now, old] = [inspectedIn(state), inspectedIn(before)];
      if (shallow(now, old) && state.playing === before.playing) return;
      const playing = state.playing !== undefined;
      const moved = now.key === old.key && old.scene && isOnlyMoved(now.view, old.view, playing);
      // A first picture is painted before its settings are laid out.
      if (now.key === old.key && now.scene && !old.scene) {
        timer ??= setTimeout(catchUp, REST_MILLISECONDS);
        requestAnimationFrame(() => setTimeout(catchUp));
      } else if (moved && playing) timer ??= setTimeout(catchUp, PLAYING_MILLISECONDS);
      else if (moved && now.view !== old.view) {
        clearTimeout(timer);
        timer = setTimeout(catchUp, REST_MILLISECONDS);
      } else if (!moved || timer === undefined || before.playing !== undefined) catchUp();
    });
    catchUp();
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, []);
  return inspected;
}
