import { rollups } from "d3-array";
import type { ReactElement } from "react";
import type { Note } from "../../src/model/note.ts";
import { layoutLines } from "../../src/plot/explain/layout-facts.ts";
import { Facts } from "../controls/facts.tsx";
import { Section } from "../controls/inputs.tsx";
import { WarningText } from "../notices/notices.tsx";
import { selectedExplanation, useApp } from "../state/store.ts";

/** A reason starts with its topic and a colon. */
function byTopic(reasons: Note[]): [topic: string, texts: string[]][] {
  const parts = reasons.map(({ text }) => /^(layer [^:]+|[\w ,]{1,24}): (.*)/s.exec(text)?.slice(1) ?? ["other", text]);
  return rollups(
    parts,
    (group) => group.map(([, text]) => text),
    ([topic]) => topic,
  );
}

/** What `isopleth explain` says of the picture on show. */
export function ExplanationSection(): ReactElement | undefined {
  const explanation = useApp((state) => (state.stage === "view" ? selectedExplanation(state) : undefined));
  if (!explanation) return undefined;
  const { facts, notes } = explanation;
  return (
    <Section title="How it is drawn, and why" open>
      <div className="explanation" data-testid="explanation">
        {notes.flatMap((note) => (note.warning ? [<WarningText key={note.text} note={note} />] : []))}
        {facts && (
          <Facts
            facts={layoutLines(facts).flatMap(([label, lines]) =>
              label === "View" ? [] : [[label, lines.join("\n")]],
            )}
          />
        )}
        <dl className="reasons">
          {byTopic(notes.filter(({ warning }) => !warning)).map(([topic, texts]) => (
            <div key={topic}>
              <dt>{topic}</dt>
              {texts.map((text) => (
                <dd key={text}>{text}</dd>
              ))}
            </div>
          ))}
        </dl>
      </div>
    </Section>
  );
}
