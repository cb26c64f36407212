import { FolderOpen, Search } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { NO_FILE } from "../../src/reader/protocol.ts";
import { Button, IconButton } from "../controls/parts.tsx";
import { send } from "../host/bridge.ts";
import { SKETCH_NAMES, SKETCHES } from "../state/sketches.ts";
import { useApp } from "../state/store.ts";
import { openSketch } from "../state/views.ts";
import { matchRows, outlineRows } from "./rows.ts";
import { Tree } from "./tree.tsx";
import { MAX_MATCHES, useSearch } from "./use-search.ts";

export function Browser(): ReactElement {
  const files = useApp((state) => state.files);
  const sketch = useApp(({ selection }) => (selection?.file === NO_FILE ? selection.path : undefined));
  const [text, setText] = useState("");
  const search = useSearch(text.trim(), files);
  const rows = useMemo(() => (search ? matchRows(files, search.matches) : outlineRows(files)), [files, search]);
  return (
    <>
      <div className="bar">
        <label className="search">
          <Search size={14} aria-hidden />
          <input
            type="search"
            aria-label="Search names"
            placeholder="Search"
            value={text}
            onChange={({ target }) => setText(target.value)}
            onKeyDown={({ key }) =>
              (key === "ArrowDown" || key === "Enter") && document.querySelector<HTMLElement>(".tree")?.focus()
            }
          />
        </label>
        <IconButton icon={FolderOpen} label="Open a file" onClick={() => send({ type: "command", name: "open" })} />
      </div>
      {search && (!rows.length || !search.done || search.matches.length >= MAX_MATCHES) && (
        <p className="hint" role="status">
          {!search.done
            ? "Searching…"
            : rows.length
              ? `The first ${MAX_MATCHES} matches. Type more to narrow them.`
              : "No name matches. A word with / searches paths."}
        </p>
      )}
      {files.length ? <Tree rows={rows} /> : <p className="hint grow">No file is open. Drop one here.</p>}
      <nav className="sketches" aria-label="Without a file">
        {SKETCH_NAMES.map((name) => (
          <Button
            key={name}
            aria-pressed={sketch === name}
            title={SKETCHES[name].about}
            onClick={() => openSketch(name)}
          >
            {SKETCHES[name].title}
          </Button>
        ))}
      </nav>
    </>
  );
}
