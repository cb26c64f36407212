import { X } from "lucide-react";
import type { ReactElement } from "react";
import { datumText } from "../../src/model/datum.ts";
import type { Probe, Reading } from "../../src/plot/figure/picture.ts";
import { useAnswer, useSustained } from "../controls/hooks.ts";
import { IconButton, sentence } from "../controls/parts.tsx";
import { cancelReading } from "../state/scene-loader.ts";
import { selectedExplanation, setState, shownSettings, useApp } from "../state/store.ts";

function Value({ name, layer, value, exact, units }: Reading): ReactElement | null {
  const { file, ignore } = useApp((state) => shownSettings(state, layer));
  const { result, error } = useAnswer(file, "data", exact && { ...exact, ignore });
  const text = value ?? error ?? (result && (result[0] === null ? "missing" : datumText(result[0])));
  if (text === undefined) return null;
  return (
    <span className="reading">
      {name && <span className="muted">{name} </span>}
      <strong>{units && text !== "missing" && !error ? `${text} ${units}` : text}</strong>
    </span>
  );
}

function Readout({ probe: { place, sample, others = [], ...first } }: { probe: Probe }): ReactElement {
  return (
    <>
      {place.length > 0 && <span>{place.join("    ")}</span>}
      <Value {...first} />
      {others.map((reading) => (
        <Value key={`${reading.layer} ${reading.name}`} {...reading} />
      ))}
      {sample && <span className="muted">[{sample.index.join(", ")}]</span>}
    </>
  );
}

function Activity({ label, fraction, onCancel }: { label: string; fraction?: number; onCancel(): void }): ReactElement {
  return (
    <div className="activity" role="status">
      <progress value={fraction || undefined} aria-label={label} />
      {label}
      {fraction ? ` ${Math.round(100 * fraction)}%` : ""}
      <button type="button" className="link" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}

export function StatusBar(): ReactElement {
  const tasks = useApp((state) => state.tasks);
  const playing = useApp((state) => state.playing !== undefined);
  const [probe, remarks, notice] = [
    useApp((state) => state.probe),
    useApp((state) => state.notes),
    useApp((state) => state.notice),
  ];
  const explained = useApp(selectedExplanation)?.notes;
  const notes = remarks.filter((remark) => !explained?.some(({ text }) => text === remark));
  const progress = useApp((state) => state.progress ?? state.sharpening);
  const slow = useSustained(useApp(({ busy }) => busy) || progress !== undefined);
  return (
    <footer className="status">
      <div className="probe" data-testid="probe">
        {probe && <Readout probe={probe} />}
      </div>
      {notice ? (
        <div className={notice.fault ? "notice" : "notice done"} role={notice.fault ? "alert" : "status"}>
          <span title={notice.text}>{sentence(notice.text)}</span>
          <IconButton icon={X} label="Dismiss" onClick={() => setState({ notice: undefined })} />
        </div>
      ) : (
        <span className="notes" title={notes.join("; ")}>
          {notes.join("; ")}
        </span>
      )}
      {tasks.slice(-1).map(({ label, fraction, controller }) => (
        <Activity key={label} {...{ label, fraction }} onCancel={() => controller.abort()} />
      ))}
      {slow && !playing && <Activity label="Reading" fraction={progress} onCancel={cancelReading} />}
    </footer>
  );
}
