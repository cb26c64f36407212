import type { RefObject } from "react";
import { useEffect, useState } from "react";
import type { GraphNode } from "../../src/plot/graph/layout.ts";
import type { Preview } from "../../src/plot/graph/preview.ts";
import { loadPreview } from "../../src/plot/graph/preview.ts";
import { PRIORITY } from "../../src/reader/protocol.ts";
import { useRevision } from "../controls/hooks.ts";
import { readerClient } from "../host/reader-client.ts";
import { cache } from "../state/cache.ts";

/** The small picture of a dataset's node, read once the node is in sight. */
export function usePreview(
  element: RefObject<Element | null>,
  file: number,
  { path, style }: GraphNode,
): Preview | undefined {
  const revision = useRevision(file);
  const [preview, setPreview] = useState<Preview>();
  useEffect(() => {
    if (style !== "dataset" || !element.current) return undefined;
    let controller: AbortController | undefined;
    const observer = new IntersectionObserver((changes) => {
      controller?.abort();
      if (!changes[changes.length - 1].isIntersecting) return;
      controller = new AbortController();
      const reader = readerClient.forFile(file, { signal: controller.signal, priority: PRIORITY.preview });
      // A dataset that cannot be read says so when it is opened.
      cache.get([file, revision, "preview", path], () => loadPreview(reader, path)).then(setPreview, () => undefined);
    });
    observer.observe(element.current);
    return () => {
      observer.disconnect();
      controller?.abort();
    };
  }, [element, file, path, style, revision]);
  return preview;
}
