import { X } from "lucide-react";
import type { ReactElement } from "react";
import { Row } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { attempt } from "../state/commands.ts";
import { chooseGrid, gridName, removeGrid } from "../state/grids.ts";
import { type NodeRef, useApp } from "../state/store.ts";

/** The file that holds the mesh or the positions. It serves all datasets of the layer's file. */
export function GridRow({ file, path }: NodeRef): ReactElement {
  const grid = useApp(({ files }) => files.find(({ id }) => id === file)?.grid);
  return (
    <Row label="Grid file">
      <button
        type="button"
        className="link ellipsis"
        aria-label={grid ? `Change the grid file ${gridName(grid)}` : "Choose a grid file"}
        title={grid}
        onClick={() => attempt(() => chooseGrid({ file, path }))}
      >
        {grid ? gridName(grid) : "Choose…"}
      </button>
      {grid && <IconButton icon={X} label="Do not use the grid file" onClick={() => attempt(() => removeGrid(file))} />}
    </Row>
  );
}
