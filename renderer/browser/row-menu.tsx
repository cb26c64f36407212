import type { ReactElement } from "react";
import { Menu, MenuItem, Popover } from "react-aria-components";
import { addLayer } from "../state/layers.ts";
import type { NodeRef } from "../state/store.ts";
import { select } from "../state/views.ts";

/** What can be done with a dataset of the tree. It opens beside `element`. */
export function RowMenu({
  node,
  element,
  onClose,
}: {
  node: NodeRef;
  element: Element;
  onClose(): void;
}): ReactElement {
  return (
    <Popover
      className="popover"
      isOpen
      onOpenChange={onClose}
      triggerRef={{ current: element }}
      placement="bottom start"
      offset={0}
    >
      <Menu aria-label={node.path} autoFocus="first" onClose={onClose}>
        <MenuItem onAction={() => select(node, false)}>Show</MenuItem>
        <MenuItem onAction={() => addLayer(node.file, { path: node.path })}>Add as a layer</MenuItem>
      </Menu>
    </Popover>
  );
}
