import { FolderOpen, Search } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { bridge } from "../bridge.ts";
import { IconButton } from "../shell/parts.tsx";
import { useApp } from "../state/store.ts";
import { matchRows, outlineRows } from "./rows.ts";
import { Tree } from "./tree.tsx";
import { MAX_MATCHES, useSearch } from "./use-search.ts";

export function Browser(): ReactElement {
  const files = useApp((state) => state.files);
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
        <IconButton icon={FolderOpen} label="Open a file" onClick={() => bridge.send({ type: "showOpenDialog" })} />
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
      <Tree rows={rows} />
    </>
  );
}
