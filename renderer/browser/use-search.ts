import { useEffect, useState } from "react";
import type { Entry } from "../../src/model/source.ts";
import { readerClient } from "../host/reader-client.ts";
import type { FileState } from "../state/store.ts";

export const MAX_MATCHES = 1000;

export interface Match {
  file: number;
  entry: Entry;
}

export interface SearchState {
  matches: Match[];
  done: boolean;
}

/** Searches all open files, also their unopened groups. Matches come in as they are found. */
export function useSearch(text: string, files: FileState[]): SearchState | undefined {
  const [state, setState] = useState<SearchState>({ matches: [], done: false });
  const ids = files.flatMap(({ id, summary }) => (summary ? [id] : [])).join();
  useEffect(() => {
    if (!text) return undefined;
    const controller = new AbortController();
    const matches: Match[] = [];
    const publish = (done: boolean): void =>
      void (controller.signal.aborted || setState({ matches: matches.slice(0, MAX_MATCHES), done }));
    const searchFile = async (file: number): Promise<void> => {
      for (let from: number | undefined = 0; from !== undefined && matches.length < MAX_MATCHES; ) {
        const found: { matches: Entry[]; next: number | undefined } = await readerClient.forFile(file, controller)(
          "search",
          { text, from },
        );
        for (const entry of found.matches) matches.push({ file, entry });
        from = found.next;
        if (from !== undefined) publish(false);
      }
    };
    void (async () => {
      // A file that cannot be walked says so when its groups are opened; the others are still searched.
      for (const id of ids.split(",").filter(Boolean)) await searchFile(Number(id)).catch(() => undefined);
      publish(true);
    })();
    return () => controller.abort();
  }, [text, ids]);
  return text ? state : undefined;
}
