/** It cannot be changed, but unlike a `readonly T[]` it may be handed to whatever reads a `T[]`. */
interface FrozenList<T> extends Array<T> {
  readonly [index: number]: T;
  readonly length: number;
  copyWithin: never;
  fill: never;
  pop: never;
  push: never;
  reverse: never;
  shift: never;
  sort: never;
  splice: never;
  unshift: never;
}

/** Read-only at every depth. */
export type Frozen<T> = T extends (...parameters: never[]) => unknown
  ? T
  : T extends [unknown, ...unknown[]]
    ? T
    : T extends (infer Item)[]
      ? FrozenList<Frozen<Item>>
      : { readonly [Key in keyof T]: Frozen<T[Key]> };
