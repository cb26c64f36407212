import type { ReactElement } from "react";
import { useState } from "react";
import { formatAddress, formatIndex } from "../../src/model/address.ts";
import { type ComputeStep, formatStep } from "../../src/model/computing.ts";
import { ROOT } from "../../src/model/path.ts";
import { stepsOf } from "../../src/model/recipe.ts";
import type { FileSummary } from "../../src/model/source.ts";
import type { Compression, TargetName } from "../../src/model/targets.ts";
import { compressionsOf, isHierarchical, TARGET_NAMES, TARGETS } from "../../src/model/targets.ts";
import type { Subject } from "../../src/plot/data/subject/subject.ts";
import type { LayerView } from "../../src/plot/document/view.ts";
import { Check, Choice, Row, TextInput } from "../controls/inputs.tsx";
import { exportData } from "../state/exports.ts";
import type { AppState, FileState } from "../state/store.ts";
import { getState, leadSettings, selectedFile, selectedLineup } from "../state/store.ts";
import { Dialog } from "./dialog.tsx";

const MAX_LISTED = 500;

/** A number is the place of a slice among those on show. */
type Scope = number | "node" | "chosen" | "file";

interface ShownSlice {
  file: FileState;
  addresses: string[];
  ignore: LayerView["ignore"];
  /** The addresses pick from the result of these. */
  compute?: ComputeStep[];
  /** Its file's name, where that is not the selected file. */
  origin?: string;
  leads: boolean;
}

/** The addresses of what the stage shows, with each held dimension at its index. */
function sliceAddresses(subjects: Subject[]): string[] {
  return subjects.map(({ field, plan, held }) => {
    const picks = plan.picks.map((pick, dim) =>
      held.some((heldDim) => heldDim.dim === dim) ? { ...pick, count: 1, dropped: true } : pick,
    );
    return formatAddress({ path: field.path, index: formatIndex(picks, field.shape) });
  });
}

/** Where the subjects are stored datasets after the same steps, and nothing else. */
function stepsToExport(subjects: Subject[]): ComputeStep[] | undefined {
  const lists = subjects.map(({ field, computed, raw, absent }) =>
    !raw && !absent && stepsOf(field.recipe).length === computed?.length ? computed.map(({ step }) => step) : undefined,
  );
  return lists.every((list) => JSON.stringify(list) === JSON.stringify(lists[0])) ? lists[0] : undefined;
}

function sliceTitle({ addresses, compute, origin }: ShownSlice): string {
  const named = `${addresses.join(", ")}${origin ? ` of ${origin}` : ""}`;
  if (!compute) return `The slice ${named}`;
  const steps = compute.map((step) => formatStep(step).join(" ").replace("reduce ", ""));
  return `${addresses[0].endsWith("]") ? "The computed slice" : "All of the computed"} ${named} (${steps.join(", ")})`;
}

/** What is offered first for a file of each format. HDF5 serves the others. */
const FIRST_TARGETS: Partial<Record<FileSummary["format"], TargetName>> = { NetCDF: "netcdf4", CDF: "cdf3" };

/** Of each layer that is drawn. What a formula or a difference makes is no slice of a file. */
function shownSlices(state: AppState): ShownSlice[] {
  const lineup = state.stage === "view" ? selectedLineup(state) : undefined;
  return (lineup?.layers ?? []).flatMap(({ index, subjects, view }) => {
    const file = state.files.find(({ id }) => id === view.file);
    const leads = index === lineup?.lead;
    const origin = view.file === state.selection?.file ? undefined : file?.name;
    const isSelectedWhole = leads && !origin && !subjects.some(({ held, address }) => held.length || address.index);
    const isStored = subjects.length > 0 && !subjects.some(({ field, absent }) => field.recipe || absent);
    const compute = stepsToExport(subjects);
    if (!file || !(isStored || compute) || isSelectedWhole) return [];
    const slice = { file, addresses: sliceAddresses(subjects), ignore: view.ignore, compute, origin, leads };
    const hasSliders = compute && subjects.some(({ held }) => held.length);
    return hasSliders
      ? [slice, { ...slice, addresses: [...new Set(subjects.map(({ field }) => field.path))] }]
      : [slice];
  });
}

const COMPRESSION_TITLES: Record<Compression, string> = { gzip: "gzip", rle: "RLE", none: "None" };

const CHUNK_SIZES = /^[1-9]\d{0,9}(\s*,\s*[1-9]\d{0,9})*$/;

export function DataDialog(): ReactElement {
  const [{ file, path, slices }] = useState(() => {
    const state = getState();
    return { file: selectedFile(state) as FileState, path: state.selection?.path ?? ROOT, slices: shownSlices(state) };
  });
  const [showsComputed] = useState(() => {
    const { layers = [] } = selectedLineup(getState()) ?? {};
    return layers.some(({ view }) => view.compute.length || view.difference || view.formulas.length);
  });
  const ofLead = slices.findIndex(({ leads }) => leads);
  const [scope, setScope] = useState<Scope>(ofLead >= 0 ? ofLead : path === ROOT ? "file" : "node");
  const datasets = [...file.outline.entries.values()]
    .flatMap((entry) => (entry.kind === "dataset" ? [entry.path] : []))
    .slice(0, MAX_LISTED);
  const [chosen, setChosen] = useState(datasets.filter((dataset) => dataset === path));
  const [to, setTo] = useState<TargetName>((file.summary && FIRST_TARGETS[file.summary.format]) ?? "hdf5");
  const [compression, setCompression] = useState<Compression>();
  const [chunkText, setChunkText] = useState("");
  const [append, setAppend] = useState(false);
  const [raw, setRaw] = useState(false);
  const hasChunks = !append && isHierarchical(to);
  const chunks = hasChunks && chunkText ? chunkText.split(",").map(Number) : undefined;
  const chunksAreWrong = chunks !== undefined && !CHUNK_SIZES.test(chunkText);
  const scopes: [Scope, string | false | undefined][] = [
    ...slices.map((slice, at): [Scope, string] => [at, sliceTitle(slice)]),
    ["node", path !== ROOT && `All of ${path}`],
    ["chosen", "Chosen datasets"],
    ["file", "The whole file"],
  ];
  const ofFile = {
    node: { addresses: [path], ignore: leadSettings(getState())?.ignore },
    chosen: { addresses: chosen },
    file: { addresses: [] },
  };
  const written: Pick<ShownSlice, "file" | "addresses"> & Partial<ShownSlice> =
    typeof scope === "number" ? slices[scope] : { file, ...ofFile[scope] };
  const run = (): Promise<void> =>
    exportData(written.file, {
      addresses: written.addresses,
      raw: raw && !written.compute,
      ignore: written.ignore,
      ...(append ? { existing: "append" } : { to, compression, chunks, existing: "overwrite" }),
      compute: written.compute,
    });
  const chooseTarget = (target: TargetName): void => {
    setTo(target);
    setCompression(undefined);
  };
  return (
    <Dialog
      title="Export data"
      action={{ label: "Export…", run, disabled: chunksAreWrong || (scope === "chosen" && !chosen.length) }}
    >
      <Row label="Write">
        <Choice
          label="Write"
          value={scope}
          options={scopes.flatMap(([choice, text]) => (text ? [[choice, text] as const] : []))}
          onChange={setScope}
        />
      </Row>
      {scope === "chosen" && (
        <fieldset className="choices" aria-label="Datasets of the open groups">
          {datasets.map((dataset) => (
            <Check
              key={dataset}
              label={dataset}
              checked={chosen.includes(dataset)}
              onChange={(on) => setChosen(on ? [...chosen, dataset] : chosen.filter((other) => other !== dataset))}
            />
          ))}
        </fieldset>
      )}
      <Row label="Into">
        <Choice
          label="Into"
          value={append}
          options={[
            [false, "A new file"],
            [true, "An existing file, beside what it holds"],
          ]}
          onChange={setAppend}
        />
      </Row>
      {!append && (
        <Row label="Format">
          <Choice
            label="Format"
            value={to}
            options={TARGET_NAMES.map((name) => [name, TARGETS[name].title])}
            onChange={chooseTarget}
          />
        </Row>
      )}
      {!append && compressionsOf(to).length > 1 && (
        <Row label="Compression">
          <Choice<Compression | undefined>
            label="Compression"
            value={compression}
            options={[
              [undefined, "As in the source"],
              ...compressionsOf(to).map((method) => [method, COMPRESSION_TITLES[method]] as const),
            ]}
            onChange={setCompression}
          />
        </Row>
      )}
      {hasChunks && (
        <Row label="Chunks">
          <TextInput
            label="Chunks"
            value={chunkText}
            placeholder="Automatic, or such as 1, 180, 360"
            onCommit={setChunkText}
          />
        </Row>
      )}
      {chunksAreWrong && (
        <p className="hint fault">Chunks are whole numbers above 0, one for each dimension, with commas between.</p>
      )}
      {!append && !written.compute && (to === "csv" || to === "npy") && (
        <Check label="Raw values, as stored" checked={raw} onChange={setRaw} />
      )}
      {showsComputed && typeof scope !== "number" && (
        <p className="muted">This writes the stored values, not those that the picture computes from them.</p>
      )}
      {scope !== "file" && <p className="muted">Coordinates are written too, cut to match.</p>}
    </Dialog>
  );
}
