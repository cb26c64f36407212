import { X } from "lucide-react";
import type { ReactElement } from "react";
import { datumText } from "../../src/model/datum.ts";
import type { Probe } from "../../src/plot/picture.ts";
import { cancelReading } from "../state/scene-loader.ts";
import { setState, useApp } from "../state/store.ts";
import { useAnswer, useSustained } from "./hooks.ts";
import { IconButton, sentence } from "./parts.tsx";

function Reading({ probe: { place, value, exact, units, sample } }: { probe: Probe }): ReactElement {
  const file = useApp(({ selection }) => selection?.file);
  const { result, error } = useAnswer(file, "data", exact);
  const text = value ?? error ?? (result && (result[0] === null ? "missing" : datumText(result[0])));
  return (
    <>
      {place.length > 0 && <span>{place.join("    ")}</span>}
      {text !== undefined && <strong>{units && text !== "missing" && !error ? `${text} ${units}` : text}</strong>}
      {sample && <span className="muted">[{sample.index.join(", ")}]</span>}
    </>
  );
}

export function StatusBar(): ReactElement {
  const [probe, notes, notice] = [
    useApp((state) => state.probe),
    useApp((state) => state.notes),
    useApp((state) => state.notice),
  ];
  const progress = useApp((state) => state.progress ?? state.sharpening);
  const slow = useSustained(useApp(({ busy }) => busy) || progress !== undefined);
  return (
    <footer className="status">
      <div className="probe" data-testid="probe">
        {probe && <Reading probe={probe} />}
      </div>
      {notice ? (
        <div className="notice" role="alert">
          <span title={notice}>{sentence(notice)}</span>
          <IconButton icon={X} label="Dismiss" onClick={() => setState({ notice: undefined })} />
        </div>
      ) : (
        <span className="notes" title={notes.join("; ")}>
          {notes.join("; ")}
        </span>
      )}
      {slow && (
        <div className="activity" role="status">
          <progress value={progress || undefined} aria-label="Reading" />
          Reading{progress ? ` ${Math.round(100 * progress)}%` : ""}
          <button type="button" className="link" onClick={cancelReading}>
            Cancel
          </button>
        </div>
      )}
    </footer>
  );
}
