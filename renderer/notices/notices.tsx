import { TriangleAlert, X } from "lucide-react";
import { Fragment, type ReactElement, useRef, useState } from "react";
import { type Ignorable, REMEDIES, topicOf } from "../../src/model/note.ts";
import { edited, settingsOf } from "../../src/plot/edit.ts";
import type { LayerNote } from "../../src/plot/explain/notes.ts";
import { isStacked } from "../../src/plot/views/list.ts";
import { IconButton, sentence } from "../controls/parts.tsx";
import { gridLack } from "../state/grid-search.ts";
import { selectedExplanation, useApp } from "../state/store.ts";
import { changeView, UNZOOMED } from "../state/views.ts";

/** More would cover the picture. */
const SHOWN_AT_FIRST = 2;
const MOVES_THE_DATA: Ignorable[] = ["guesses", "positions", "grid-mapping"];

export const OFFERS = {
  align: [
    ["Align by nearest", { align: "nearest" }],
    ["Align by interpolation", { align: "linear" }],
  ],
  "convert-units": [["Convert units", { convertUnits: true }]],
} as const;

/** Once the data lies elsewhere, the kind of picture and the zoom are chosen anew. */
export function setIgnored(rule: Ignorable, ignored: boolean, layer?: number): void {
  changeView((view) => {
    const others = (settingsOf(view, layer)?.ignore ?? []).filter((other) => other !== rule);
    const movesLead = MOVES_THE_DATA.includes(rule) && (layer ?? view.lead) === view.lead && !isStacked(view);
    const afresh = movesLead && { ...UNZOOMED, view: null, projection: null };
    const unzoomed = rule === "formula-terms" && UNZOOMED;
    return edited(view, { ...afresh, ...unzoomed, ignore: ignored ? [...others, rule] : others }, layer);
  });
}

/** A warning, with the button that changes it. */
export function WarningText({ note: { text, remedy, offer, layer } }: { note: LayerNote }): ReactElement {
  return (
    <p className="warning">
      <span>{sentence(text.replace(/^[a-z](?=[a-z]*: |ayer )/, (letter) => letter.toUpperCase()))}</span>{" "}
      {remedy && (
        <button type="button" className="link" onClick={() => setIgnored(remedy, true, layer)}>
          {REMEDIES[remedy]}
        </button>
      )}
      {offer &&
        OFFERS[offer].map(([label, settings]) => (
          <Fragment key={label}>
            <button type="button" className="link" onClick={() => changeView((view) => edited(view, settings, layer))}>
              {label}
            </button>{" "}
          </Fragment>
        ))}
    </p>
  );
}

/** The warnings about what is on show. One that is dismissed stays under Details. */
export function Notices(): ReactElement | undefined {
  const notes = useApp(selectedExplanation)?.notes ?? [];
  const [dismissed, setDismissed] = useState<string[]>([]);
  const [all, setAll] = useState(false);
  // The grid's own bar says it, with the means to mend it.
  const lack = useApp(gridLack)?.text;
  const warnings = notes.filter((note) => note.warning && note.text !== lack && !dismissed.includes(topicOf(note)));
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
