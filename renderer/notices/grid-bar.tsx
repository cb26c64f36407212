import { Grid3x3, X } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { IconButton, sentence } from "../controls/parts.tsx";
import { send } from "../host/bridge.ts";
import { attempt } from "../state/commands.ts";
import { asksForGrid, gridLack, leadNode } from "../state/grid-search.ts";
import { chooseGrid, type GridNews, gridName, removeGrid, setNews, takeGrid, useGrids } from "../state/grids.ts";
import { type NodeRef, selectedFile, selectedView, useApp } from "../state/store.ts";

function Action({ run, title, children }: { run(): unknown; title?: string; children: ReactNode }): ReactElement {
  return (
    <button type="button" className="link" title={title} onClick={() => attempt(run)}>
      {children}
    </button>
  );
}

function Line({ text, dismiss, children }: { text: string; dismiss?(): void; children: ReactNode }): ReactElement {
  return (
    <div>
      <Grid3x3 size={14} aria-hidden />
      <p>
        <span>{sentence(text)}</span>
        {children}
      </p>
      {dismiss && <IconButton icon={X} label="Dismiss" onClick={dismiss} />}
    </div>
  );
}

function NewsLine({ node, news, asks }: { node: NodeRef; news: GridNews; asks: boolean }): ReactElement | undefined {
  const { file } = node;
  const { name, grid } = useApp(({ files }) => files.find(({ id }) => id === file)) ?? {};
  const isSelected = useApp(selectedFile)?.id === file;
  const dismiss = (): void => setNews(file, undefined);
  const change = <Action run={() => chooseGrid(node)}>Choose another…</Action>;
  if (!news.refusal)
    return (
      <Line
        text={`The grid${isSelected ? "" : ` of ${name}`} is ${gridName(grid)}, as chosen before for a file like this`}
        dismiss={dismiss}
      >
        {change}
        <Action run={() => removeGrid(file)}>Do not use it</Action>
      </Line>
    );
  const { trial, text, by } = news.refusal;
  return (
    <Line text={text} dismiss={dismiss}>
      {!asks && change}
      {by === "memory" && <Action run={() => removeGrid(file, trial)}>Forget it</Action>}
      {by === "drop" && <Action run={() => send({ type: "openTrial", trial: trial.id })}>Open it as data</Action>}
    </Line>
  );
}

function NeedLine({ node, likely, dismiss }: { node: NodeRef; likely: boolean; dismiss(): void }): ReactElement {
  const { offers, searching } = useGrids();
  const text = likely ? "These values need a grid file to be placed" : "A grid file may place these values";
  return (
    <Line text={text} dismiss={dismiss}>
      {offers.map((trial) => (
        <Action key={trial.id} title={trial.path} run={() => takeGrid(trial, trial.dims)}>
          Use {trial.name}
        </Action>
      ))}
      <Action run={() => chooseGrid(node)}>Choose…</Action>
      <span className="hint">or drop one here{searching ? ". Looking in its folder…" : "."}</span>
    </Line>
  );
}

/** What the datasets on show need, or were given, of grid files. It is no warning, and is quieter than one. */
export function GridBar(): ReactElement | undefined {
  const node = useApp(useShallow(leadNode));
  const lack = useApp(gridLack);
  const layers = useApp(selectedView)?.layers ?? [];
  const failedGrid = useApp((state) => (state.shown.error ? selectedFile(state)?.grid : undefined));
  const { news, offers, dismissed } = useGrids();
  if (!node) return undefined;
  const asks = asksForGrid(node.file, lack, { offers, dismissed });
  const firstOfEach = layers.filter(({ file }, at) => layers.findIndex((layer) => layer.file === file) === at);
  const told = firstOfEach.flatMap(({ file, data }) => {
    const ofFile = news[file];
    const about = file === node.file ? node : { file, path: data[0]?.path };
    return ofFile ? [<NewsLine key={file} node={about} news={ofFile} asks={asks} />] : [];
  });
  if (!asks && !told.length && !failedGrid) return undefined;
  const dismiss = (): void => useGrids.setState({ dismissed: [...dismissed, node.file] });
  return (
    <div className="notices grid-bar" role="status" aria-label="Grid file">
      {told}
      {asks && <NeedLine node={node} likely={lack?.text !== undefined} dismiss={dismiss} />}
      {failedGrid && !news[node.file]?.recalled && (
        <Line text={`The grid is ${gridName(failedGrid)}`}>
          <Action run={() => chooseGrid(node)}>Choose another…</Action>
          <Action run={() => removeGrid(node.file)}>Do not use it</Action>
        </Line>
      )}
    </div>
  );
}
