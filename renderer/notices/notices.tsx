import { TriangleAlert, X } from "lucide-react";
import { type ReactElement, useRef, useState } from "react";
import { type Ignorable, type Note, REMEDIES, topicOf } from "../../src/model/note.ts";
import { IconButton, sentence } from "../controls/parts.tsx";
import { getState, selectedExplanation, selectedView, useApp } from "../state/store.ts";
import { editView, UNZOOMED } from "../state/views.ts";

/** More would cover the picture. */
const SHOWN_AT_FIRST = 2;
const MOVES_THE_DATA: Ignorable[] = ["guesses", "positions", "grid-mapping"];

/** Once the data lies elsewhere, the kind of picture and the zoom are chosen anew. */
export function setIgnored(rule: Ignorable, ignored: boolean): void {
  const others = selectedView(getState())?.ignore.filter((other) => other !== rule) ?? [];
  const afresh = MOVES_THE_DATA.includes(rule) && { ...UNZOOMED, view: null, projection: null };
  editView({ ...afresh, ignore: ignored ? [...others, rule] : others });
}

/** A warning, with the button that changes it. */
export function WarningText({ note: { text, remedy } }: { note: Note }): ReactElement {
  return (
    <p className="warning">
      <span>{sentence(text.replace(/^[a-z](?=[a-z]*: )/, (letter) => letter.toUpperCase()))}</span>{" "}
      {remedy && (
        <button type="button" className="link" onClick={() => setIgnored(remedy, true)}>
          {REMEDIES[remedy]}
        </button>
      )}
    </p>
  );
}

/** The warnings about what is on show. One that is dismissed stays under Details. */
export function Notices(): ReactElement | undefined {
  const notes = useApp(selectedExplanation)?.notes ?? [];
  const [dismissed, setDismissed] = useState<string[]>([]);
  const [all, setAll] = useState(false);
  const warnings = notes.filter((note) => note.warning && !dismissed.includes(topicOf(note)));
  const shown = all || warnings.length <= SHOWN_AT_FIRST + 1 ? warnings : warnings.slice(0, SHOWN_AT_FIRST);
  const strip = useRef<HTMLDivElement>(null);
  // A warning that only some frames have must not make the picture jump while it plays.
  const minHeight = useApp(({ playing }) => playing !== undefined) ? strip.current?.offsetHeight : undefined;
  if (!warnings.length && !minHeight) return undefined;
  return (
    <div ref={strip} className="notices" role="status" aria-label="Warnings" style={{ minHeight }}>
      {shown.map((note) => (
        <div key={note.text}>
          <TriangleAlert size={14} aria-hidden />
          <WarningText note={note} />
          <IconButton icon={X} label="Dismiss" onClick={() => setDismissed([...dismissed, topicOf(note)])} />
        </div>
      ))}
      {shown.length < warnings.length && (
        <button type="button" className="link" onClick={() => setAll(true)}>
          {warnings.length - shown.length} more warnings
        </button>
      )}
    </div>
  );
}
