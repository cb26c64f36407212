import type { KeyboardEvent, ReactElement } from "react";
import { useState } from "react";
import { commandOf } from "../../src/launch/commands.ts";
import { send } from "../host/bridge.ts";
import { attempt, enabledCommands, runCommand } from "../state/commands.ts";
import { SKETCH_NAMES, SKETCHES } from "../state/sketches.ts";
import type { AppState } from "../state/store.ts";
import { getState } from "../state/store.ts";
import { openSketch, select } from "../state/views.ts";
import { closeDialog, Dialog } from "./dialog.tsx";

const MAX_SHOWN = 12;

interface Offer {
  label: string;
  aside?: string;
  run(): unknown;
}

function offersOf(state: AppState): Offer[] {
  const modifier = state.session.platform === "darwin" ? "⌘" : "Ctrl";
  return [
    ...enabledCommands(state).flatMap((name) => {
      const { label, keys } = commandOf(name);
      return name === "palette"
        ? []
        : [{ label: label.replace("&", ""), aside: keys?.replace("CmdOrCtrl", modifier), run: () => runCommand(name) }];
    }),
    ...SKETCH_NAMES.map((name) => ({
      label: SKETCHES[name].title,
      aside: "without a file",
      run: () => openSketch(name),
    })),
    ...state.files.flatMap(({ id, name, outline }) =>
      [...outline.entries.values()].flatMap(({ kind, path }) =>
        kind === "dataset" ? [{ label: path, aside: name, run: () => select({ file: id, path }) }] : [],
      ),
    ),
    ...state.recent.map((path, index) => ({
      label: path.replace(/.*[\\/]/, ""),
      aside: "recent file",
      run: () => send({ type: "openRecent", index }),
    })),
  ];
}

export function Palette(): ReactElement {
  const [offers] = useState(() => offersOf(getState()));
  const [{ text, at }, setSearch] = useState({ text: "", at: 0 });
  const words = text.toLowerCase().split(/\s+/);
  const found = offers.filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)));
  const first = Math.max(0, at - MAX_SHOWN + 1);
  const keyDown = ({ key, nativeEvent }: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (!step || !found.length) return;
    nativeEvent.preventDefault();
    setSearch({ text, at: (at + step + found.length) % found.length });
  };
  // The dialog must be gone first, or it would keep the focus that a command moves.
  const later = (offer: Offer): unknown => setTimeout(() => attempt(offer.run));
  return (
    <Dialog
      plain
      title="Command palette"
      action={{ label: "Run", disabled: !found.length, run: () => later(found[at]) }}
    >
      <input
        type="text"
        role="combobox"
        aria-label="Command"
        aria-expanded={found.length > 0}
        aria-controls="offers"
        aria-activedescendant={found.length ? `offer-${at}` : undefined}
        placeholder="A command, a dataset or a recent file"
        value={text}
        onChange={({ target }) => setSearch({ text: target.value, at: 0 })}
        onKeyDown={keyDown}
      />
      <div id="offers" role="listbox" aria-label="Matches" hidden={!found.length}>
        {found.slice(first, first + MAX_SHOWN).map((offer, i) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the text field holds the focus and handles the keys
          <div
            key={offers.indexOf(offer)}
            id={`offer-${first + i}`}
            role="option"
            tabIndex={-1}
            aria-selected={first + i === at}
            onClick={() => {
              closeDialog();
              later(offer);
            }}
          >
            <span className="ellipsis">{offer.label}</span>
            <span className="muted">{offer.aside}</span>
          </div>
        ))}
      </div>
      {!found.length && <p className="hint">Nothing matches.</p>}
    </Dialog>
  );
}
