import { Cache } from "../../src/plot/data/cache/cache.ts";

const FRAME_BYTES = 2 ** 28;

/** For one frame of an animation. It takes over what it needs of the frame before, such as a mesh, and lets the rest go. */
export class FrameCache extends Cache {
  constructor(private earlier: Cache | undefined) {
    super(FRAME_BYTES, earlier);
    if (earlier instanceof FrameCache) earlier.earlier = undefined;
  }

  override get<T>(key: unknown, compute: () => Promise<T>): Promise<T> {
    return super.get(key, () => (this.earlier?.has(key) ? this.earlier.get(key, compute) : compute()));
  }

  override has(key: unknown): boolean {
    return super.has(key) || Boolean(this.earlier?.has(key));
  }
}
