const ENTRY_OVERHEAD = 512;

/** The bytes of the typed arrays within a value, each counted once. */
function sizeOf(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== "object" || value === null) return typeof value === "string" ? 2 * value.length : 8;
  if (seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return Object.values(value).reduce<number>((total, part) => total + sizeOf(part, seen), 0);
}

/** Results by key, within a byte budget; the least recently used go first. Failures are not kept. */
export class Cache {
  private readonly entries = new Map<string, { result: Promise<unknown>; bytes: number }>();
  bytes = 0;

  constructor(private readonly budget: number) {}

  get<T>(keyParts: unknown, compute: () => Promise<T>): Promise<T> {
    const key = JSON.stringify(keyParts);
    const known = this.entries.get(key);
    const entry = known ?? { result: compute(), bytes: 0 };
    this.entries.delete(key);
    this.entries.set(key, entry);
    if (!known)
      entry.result.then(
        (result) => {
          if (this.entries.get(key) !== entry) return;
          entry.bytes = sizeOf(result) + ENTRY_OVERHEAD;
          this.bytes += entry.bytes;
          this.trim(key);
        },
        () => this.entries.get(key) === entry && this.entries.delete(key),
      );
    return entry.result as Promise<T>;
  }

  has(keyParts: unknown): boolean {
    return this.entries.has(JSON.stringify(keyParts));
  }

  /** Drops the entries whose key starts with `first`. */
  forget(first: unknown): void {
    const start = `[${JSON.stringify(first)},`;
    for (const [key, { bytes }] of this.entries)
      if (key.startsWith(start) && this.entries.delete(key)) this.bytes -= bytes;
  }

  private trim(newest: string): void {
    for (const [key, { bytes }] of this.entries) {
      if (this.bytes <= this.budget) return;
      if (key === newest || !bytes) continue;
      this.entries.delete(key);
      this.bytes -= bytes;
    }
  }
}
