/**
 * Calls `draw` once, before the page is next painted, and returns what cancels that. An animation frame alone
 * comes a frame late when it is asked for during one, which would leave old data under new titles and axes.
 * `element` must have a size.
 */
export function beforePaint(element: Element | null | undefined, draw: () => void): () => void {
  const cancel = (): void => {
    cancelAnimationFrame(frame);
    observer.disconnect();
  };
  const once = (): void => {
    cancel();
    draw();
  };
  const frame = requestAnimationFrame(once);
  // A new observer hears of its element between the animation frame's callbacks and the painting.
  const observer = new ResizeObserver(once);
  if (element) observer.observe(element);
  return cancel;
}
