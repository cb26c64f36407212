import { Lasting } from "./lasting.ts";

const ENTRY_OVERHEAD = 512;

interface Footprint {
  arrays: Set<ArrayBufferView>;
  /** Of all but the arrays. */
  bytes: number;
}

interface Entry {
  result: Promise<unknown>;
  /** Absent while the result is on its way. */
  footprint?: Footprint;
}

function footprintOf(result: unknown): Footprint {
  const footprint: Footprint = { arrays: new Set(), bytes: ENTRY_OVERHEAD };
  const seen = new Set<unknown>();
  const visit = (value: unknown): void => {
    if (typeof value === "string") footprint.bytes += 2 * value.length;
    else if (typeof value !== "object" || value === null) footprint.bytes += 8;
    else if (ArrayBuffer.isView(value)) footprint.arrays.add(value);
    else if (!seen.has(value)) {
      seen.add(value);
      Object.values(value).forEach(visit);
    }
  };
  visit(result);
  return footprint;
}

/** About how much memory a result holds. */
export function bytesOf(result: unknown): number {
  const { arrays, bytes } = footprintOf(result);
  return [...arrays].reduce((total, { byteLength }) => total + byteLength, bytes);
}

/** Results by key, within a byte budget; the least recently used go first. Failures are not kept. */
export class Cache {
  private readonly entries = new Map<string, Entry>();
  /** What was read is often part of what was made of it, and must count once. */
  private readonly holders = new Map<ArrayBufferView, number>();
  private readonly lasting: Lasting;
  bytes = 0;

  /** It shares the lasting results of `sibling`. */
  constructor(
    private readonly budget: number,
    sibling?: Cache,
  ) {
    this.lasting = sibling?.lasting ?? new Lasting();
  }

  get<T>(keyParts: unknown, compute: () => Promise<T>): Promise<T> {
    const key = JSON.stringify(keyParts);
    const entry = this.entries.get(key) ?? this.start(key, compute);
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.result as Promise<T>;
  }

  /** As `get`, but a result that would crowd out all others is kept outside the budget. */
  async getLasting<T extends object>(keyParts: unknown, compute: () => Promise<T>): Promise<T> {
    const key = JSON.stringify(keyParts);
    const kept = this.lasting.get(key) as T | undefined;
    const result = kept ?? (await this.get(keyParts, compute));
    if (!kept && bytesOf(result) <= this.budget / 2) return result;
    this.drop(key);
    this.lasting.keep(key, result);
    return result;
  }

  has(keyParts: unknown): boolean {
    return this.entries.has(JSON.stringify(keyParts));
  }

  /** Drops the entries whose key starts with `first`. */
  forget(first: unknown): void {
    const start = `[${JSON.stringify(first)},`;
    for (const key of this.entries.keys()) if (key.startsWith(start)) this.drop(key);
    this.lasting.forget(start);
  }

  private start(key: string, compute: () => Promise<unknown>): Entry {
    const entry: Entry = { result: compute() };
    const isCurrent = (): boolean => this.entries.get(key) === entry;
    entry.result.then(
      (result) => {
        if (!isCurrent()) return;
        entry.footprint = footprintOf(result);
        this.count(entry.footprint, 1);
        this.trim(key);
      },
      () => isCurrent() && this.drop(key),
    );
    return entry;
  }

  private count({ arrays, bytes }: Footprint, change: 1 | -1): void {
    this.bytes += change * bytes;
    for (const array of arrays) {
      const before = this.holders.get(array) ?? 0;
      const after = before + change;
      if (!before || !after) this.bytes += change * array.byteLength;
      if (after) this.holders.set(array, after);
      else this.holders.delete(array);
    }
  }

  private drop(key: string): void {
    const footprint = this.entries.get(key)?.footprint;
    this.entries.delete(key);
    if (footprint) this.count(footprint, -1);
  }

  private trim(newest: string): void {
    for (const [key, { footprint }] of this.entries) {
      if (this.bytes <= this.budget) return;
      if (key !== newest && footprint) this.drop(key);
    }
  }
}
