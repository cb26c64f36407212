/** A file or a value is at fault. The message names the cause and is fit to show to the user. */
export class DataError extends Error {}

/** The request is malformed, whatever the file holds. */
export class UsageError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function damaged(what: string): DataError {
  return new DataError(`the file is damaged: ${what}`);
}

/** For what a sound file may hold. */
export function unsupported(what: string): DataError {
  return new DataError(`${what} is not supported`);
}

/** The value, or undefined where the file is at fault: for extras that must not spoil the main result. */
export function unlessFaulty<T>(read: () => Promise<T>): Promise<T | undefined>;
export function unlessFaulty<T>(read: () => T): T | undefined;
export function unlessFaulty(read: () => unknown): unknown {
  try {
    const value = read();
    return value instanceof Promise ? value.catch(passOverFault) : value;
  } catch (error) {
    return passOverFault(error);
  }
}

function passOverFault(error: unknown): undefined {
  if (error instanceof DataError) return undefined;
  throw error;
}
