import { type ReactElement, useEffect, useState } from "react";
import { bridge } from "../host/bridge.ts";
import { awaitingGrid } from "../state/grid-search.ts";

/** Makes the whole window take dropped files, and shows that it will. */
export function DropZone(): ReactElement | null {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void): void =>
      window.addEventListener(
        type,
        (event) => event.dataTransfer?.types.includes("Files") && handle(event),
        controller,
      );
    on("dragover", (event) => {
      event.preventDefault();
      setOver(true);
    });
    on("dragleave", ({ relatedTarget }) => setOver(relatedTarget !== null));
    on("drop", (event) => {
      event.preventDefault();
      setOver(false);
      bridge.openDropped([...(event.dataTransfer?.files ?? [])], awaitingGrid());
    });
    return () => controller.abort();
  }, []);
  if (!over) return null;
  return <div className="drop-highlight">{awaitingGrid() ? "Drop to use as the grid" : "Drop to open"}</div>;
}
