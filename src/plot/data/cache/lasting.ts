/** A mesh and its wireframe. */
const HELD = 2;

/** Results that are too large for a budget: the latest few, and any others for as long as a picture uses them. */
export class Lasting {
  private readonly all = new Map<string, WeakRef<object>>();
  private held: [key: string, result: object][] = [];

  get(key: string): object | undefined {
    return this.all.get(key)?.deref();
  }

  keep(key: string, result: object): void {
    this.all.set(key, new WeakRef(result));
    this.held = this.held.filter(([other]) => other !== key).slice(1 - HELD);
    this.held.push([key, result]);
  }

  /** Drops those whose key begins with `start`. */
  forget(start: string): void {
    for (const key of this.all.keys()) if (key.startsWith(start)) this.all.delete(key);
    this.held = this.held.filter(([key]) => !key.startsWith(start));
  }
}
