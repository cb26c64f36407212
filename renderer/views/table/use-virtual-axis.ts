import { useState } from "react";

/** Chromium cannot lay out an element much longer than this, so beyond it the scroll bar is geared down. */
const MAX_PIXELS = 8_000_000;

export interface VirtualAxis {
  first: number;
  /** How many items are wholly or partly in sight. */
  count: number;
  /** How many fit wholly. */
  page: number;
  /** The length to give the scrolled content. */
  extent: number;
  /** Where the scroll bar belongs. */
  offset: number;
  onScroll(offset: number): void;
  moveBy(items: number): void;
  reveal(index: number): void;
}

/** Scrolls by whole items through any number of them. The position is the truth; the scroll bar only follows it. */
export function useVirtualAxis(total: number, itemSize: number, room: number, viewport: number): VirtualAxis {
  const [position, setPosition] = useState(0);
  const page = Math.max(1, Math.floor(room / itemSize));
  const last = Math.max(0, total - page);
  const travel = Math.min(MAX_PIXELS, last * itemSize);
  const clamp = (value: number): number => Math.max(0, Math.min(last, value));
  const first = Math.round(clamp(position));
  const offset = last ? (clamp(position) / last) * travel : 0;
  return {
    first,
    count: Math.min(page + 1, total - first),
    page,
    extent: travel ? viewport + travel : 0,
    offset,
    onScroll: (to) => Math.abs(to - offset) > 1.5 && setPosition(to >= travel - 1.5 ? last : (to / travel) * last),
    moveBy: (items) => setPosition((old) => clamp(clamp(old) + items)),
    reveal: (index) => setPosition((old) => clamp(Math.max(index - page + 1, Math.min(index, old)))),
  };
}
