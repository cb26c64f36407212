import { type RefObject, useEffect, useLayoutEffect, useMemo, useState, useSyncExternalStore } from "react";
import { messageOf } from "../../src/model/errors.ts";
import type { Pen, Size } from "../../src/plot/drawing/marks.ts";
import { THEMES, type ThemeName } from "../../src/plot/drawing/theme.ts";
import type { Method, Params, Results } from "../../src/reader/protocol.ts";
import { PRIORITY } from "../../src/reader/protocol.ts";
import { measure } from "../drawing/font.ts";
import { keepingReader } from "../state/cache.ts";
import { revisionOf, useApp } from "../state/store.ts";

function useMedia<T>(query: string, read: (matches: boolean) => T): T {
  const list = useMemo(() => matchMedia(query), [query]);
  const subscribe = useMemo(
    () => (changed: () => void) => {
      list.addEventListener("change", changed);
      return () => list.removeEventListener("change", changed);
    },
    [list],
  );
  return useSyncExternalStore(subscribe, () => read(list.matches));
}

/** In the window's own theme, unless the view names one. */
export function usePen(theme?: ThemeName | null): Pen {
  const ofWindow = useMedia("(prefers-color-scheme: dark)", (dark): ThemeName => (dark ? "dark" : "light"));
  return useMemo(() => ({ theme: THEMES[theme ?? ofWindow], measure }), [theme, ofWindow]);
}

export function usePixelRatio(): number {
  return useMedia(`(resolution: ${devicePixelRatio}dppx)`, () => devicePixelRatio);
}

export function useSize(element: RefObject<Element | null>): Size | undefined {
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [Math.floor(contentRect.width), Math.floor(contentRect.height)];
      if (width && height) setSize((old) => (old?.width === width && old.height === height ? old : { width, height }));
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** True once `condition` has held for a while, so that quick work does not flash an indicator. */
export function useSustained(condition: boolean, milliseconds = 200): boolean {
  const [sustained, setSustained] = useState(false);
  useEffect(() => {
    const timer = condition ? setTimeout(() => setSustained(true), milliseconds) : undefined;
    if (!condition) setSustained(false);
    return () => clearTimeout(timer);
  }, [condition, milliseconds]);
  return condition && sustained;
}

/** How often a file has changed on disk. */
export function useRevision(file: number | undefined): number {
  return useApp((state) => revisionOf(state, file));
}

export interface Answer<T> {
  /** From 0 to 1, while a long answer is on its way. */
  progress?: number;
  result?: T;
  error?: string;
}

/** The reader's answer to one request; empty until it comes, and without `params`. */
export function useAnswer<M extends Method>(
  file: number | undefined,
  method: M,
  params: Params<M> | undefined,
  priority = PRIORITY.picture,
): Answer<Results[M]> {
  const revision = useRevision(file);
  const key = params && file !== undefined ? JSON.stringify([file, method, params]) : undefined;
  const [answer, setAnswer] = useState<Answer<Results[M]> & { key: string }>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a file that has changed is asked again
  useEffect(() => {
    if (!key) return undefined;
    const [id, name, values] = JSON.parse(key) as [number, M, Params<M>];
    const controller = new AbortController();
    const onProgress = (progress: number): void =>
      setAnswer((old) => (old?.key === key && old.result ? old : { key, progress }));
    keepingReader(id, { signal: controller.signal, priority, onProgress })(name, values).then(
      (result) => setAnswer({ key, result }),
      (error) => controller.signal.aborted || setAnswer({ key, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [key, priority, revision]);
  return answer && answer.key === key ? answer : {};
}
