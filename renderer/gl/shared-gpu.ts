import { Gpu } from "./gpu.ts";

let gpu: Gpu | undefined;
const listeners = new Set<() => void>();

/** A page has one GL context, whose canvas moves to whichever plot is on the stage. A lost one is replaced. */
export function sharedGpu(): Gpu {
  if (gpu) return gpu;
  const made = new Gpu(document.createElement("canvas"));
  const onLost = (event: Event): void => {
    // regl would ask for the context back, and fail to restore its float buffers.
    event.stopImmediatePropagation();
    if (gpu !== made) return;
    gpu = undefined;
    for (const listener of listeners) listener();
  };
  made.canvas.addEventListener("webglcontextlost", onLost, { capture: true });
  gpu = made;
  return made;
}

const borrowListeners = new Set<() => void>();

/** For drawing something else than the stage, which first gets to keep a copy of what it shows. */
export function borrowedGpu(): Gpu {
  if (gpu?.canvas.isConnected) for (const listener of borrowListeners) listener();
  return sharedGpu();
}

export function onGpuBorrowed(listener: () => void): () => void {
  borrowListeners.add(listener);
  return () => borrowListeners.delete(listener);
}

export const releaseGpu = (): void => gpu?.release();

/** A draw call that throws leaves regl's record of the GL state wrong, so the next picture gets a new context. */
export function discardGpu(others = false): void {
  // The plot on the stage may be using it.
  if (gpu?.canvas.isConnected && others) for (const listener of listeners) listener();
  const old = gpu;
  gpu = undefined;
  old?.canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext();
}

export function onGpuLost(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** What draws the plots; undefined where there is no usable WebGL. */
export function gpuName(): string | undefined {
  try {
    const gl = sharedGpu().canvas.getContext("webgl2");
    return gl?.getParameter(gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
  } catch {
    return undefined;
  }
}
