// A dataset that is dragged from the tree on to the picture.

import type { DragEvent, HTMLAttributes } from "react";
import { useState } from "react";
import { z } from "zod";
import { addLayer } from "../state/layers.ts";
import type { NodeRef } from "../state/store.ts";

const DATASET_TYPE = "application/x-isopleth-dataset";

/** A drag from another program may claim the type too. */
const nodeSchema = z.object({ file: z.int(), path: z.string() });

export function startDatasetDrag({ dataTransfer }: DragEvent, node: NodeRef): void {
  dataTransfer.setData(DATASET_TYPE, JSON.stringify(node));
  dataTransfer.effectAllowed = "copy";
}

/** `inviting` is true while a dataset hangs over the element that has the handlers. */
export function useLayerDrop(): { handlers: HTMLAttributes<HTMLElement>; inviting: boolean } {
  const [inviting, setInviting] = useState(false);
  const carriesDataset = ({ dataTransfer }: DragEvent): boolean => dataTransfer.types.includes(DATASET_TYPE);
  const handlers: HTMLAttributes<HTMLElement> = {
    onDragOver(event) {
      if (!carriesDataset(event)) return;
      event.preventDefault();
      setInviting(true);
    },
    onDragLeave: ({ currentTarget, relatedTarget }) =>
      currentTarget.contains(relatedTarget as Node | null) || setInviting(false),
    onDrop(event) {
      if (!carriesDataset(event)) return;
      event.preventDefault();
      setInviting(false);
      const node = nodeSchema.safeParse(JSON.parse(event.dataTransfer.getData(DATASET_TYPE))).data;
      if (node) void addLayer(node.file, { path: node.path });
    },
  };
  return { handlers, inviting };
}
