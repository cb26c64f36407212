import type { Bridge, PageRequest, Reply } from "../../src/launch/messages.ts";
import { DataError } from "../../src/model/errors.ts";

export const bridge = (window as unknown as { isopleth: Bridge<File> }).isopleth;

export async function ask<Request extends PageRequest>(request: Request): Promise<Reply<Request["type"]>> {
  const { result, error } = await bridge.ask(request);
  if (error !== undefined) throw new DataError(error);
  return result as Reply<Request["type"]>;
}

/** For requests that have no answer and do not fail. */
export const send = (request: PageRequest): void => void bridge.ask(request);
