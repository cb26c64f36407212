// Asynchronous steps one after another: their effects keep their order, and a fault leaves none running.

export async function mapInTurn<T, R>(items: Iterable<T>, step: (item: T, at: number) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await step(item, results.length));
  return results;
}

export async function flatMapInTurn<T, R>(
  items: Iterable<T>,
  step: (item: T, at: number) => Promise<R | R[]>,
): Promise<R[]> {
  return (await mapInTurn(items, step)).flat() as R[];
}

export async function someInTurn<T>(items: Iterable<T>, test: (item: T) => Promise<boolean>): Promise<boolean> {
  for (const item of items) if (await test(item)) return true;
  return false;
}

export async function collected<T>(items: AsyncIterable<T> | Iterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}
