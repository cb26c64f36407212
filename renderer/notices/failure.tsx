import type { ReactElement } from "react";
import { ALIGN_OPTION } from "../../src/model/note.ts";
import { Button, Message } from "../controls/parts.tsx";
import { reloadScene } from "../state/scene-loader.ts";
import { selectedHistory, useApp } from "../state/store.ts";
import { editLayer, resetView, undo } from "../state/views.ts";
import { OFFERS } from "./notices.tsx";

/** `retry` suits faults of reading, which may pass; a fault of the settings will not. */
export function Failure({ message, retry }: { message: string; retry?: boolean }): ReactElement {
  const edited = useApp((state) => Boolean(selectedHistory(state)?.past.length));
  return (
    <Message title="This cannot be shown" fault={message}>
      {message.includes(ALIGN_OPTION) &&
        OFFERS.align.map(([label, settings]) => (
          <Button key={label} onClick={() => editLayer(undefined, settings)}>
            {label}
          </Button>
        ))}
      {edited && <Button onClick={undo}>Undo the last change</Button>}
      {edited && <Button onClick={resetView}>Reset all settings</Button>}
      {retry && <Button onClick={reloadScene}>Try again</Button>}
    </Message>
  );
}
