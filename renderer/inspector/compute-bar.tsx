import { X } from "lucide-react";
import type { ReactElement } from "react";
import { parseIndex } from "../../src/model/address.ts";
import { type ComputeStep, placesOf } from "../../src/model/computing.ts";
import { messageOf } from "../../src/model/errors.ts";
import { REDUCERS } from "../../src/model/recipe.ts";
import type { LayerSubjects } from "../../src/plot/data/layer-data.ts";
import type { AppliedStep } from "../../src/plot/data/subject/computed-field.ts";
import { computesLike, offersComputing, withoutStep, withStepChanged } from "../../src/plot/reducing.ts";
import { Choice, TextInput } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { readerClient } from "../host/reader-client.ts";
import { notify, selectedView, useApp } from "../state/store.ts";
import { ComputeMenu, changeSteps, titleOf } from "./compute-menu.tsx";

const BY_VALUE = "..";

function checkRanges(typed: string, { dims, sizes }: AppliedStep): string[] {
  const ranges = typed ? typed.split(",").map((range) => range.trim()) : dims.map(() => ":");
  if (ranges.length !== dims.length || !ranges.every((range) => range.includes(":")))
    throw new Error(
      `it must be ${dims.length > 1 ? `${dims.length} ranges` : "a range"}: start:stop, or from..to by value`,
    );
  if (parseIndex(ranges.join(), sizes).some(({ count }) => !count)) throw new Error("that range is empty");
  return ranges;
}

/** From values of the dataset's own coordinates, such as `2001..2010`, to ranges of indices. */
async function rangesByValue(
  { view, subjects: [{ field }] }: LayerSubjects,
  step: AppliedStep,
  typed: string,
): Promise<string> {
  const terms = typed.split(",").map((range, at) => `${step.names[at]}=${range.trim()}`);
  const { index } = await readerClient.forFile(view.file)("resolve", {
    text: `${field.path}[${terms}]`,
    ignore: view.ignore,
  });
  const places = placesOf(index, field.dims.length);
  return step.dims.map((dim) => places[dim]).join();
}

function StepRow({ layer, applied, at }: { layer: LayerSubjects; applied: AppliedStep; at: number }): ReactElement {
  const { step, text, names } = applied;
  const { op, over } = layer.view.compute[at];
  const [{ name, range = "" }] = over;
  const change = (patch: Partial<ComputeStep>): void =>
    changeSteps((view) => (computesLike(view, layer) ? withStepChanged(view, layer, at, patch) : view));
  const setRange = (typed: string): void => change({ over: [{ name, range: checkRanges(typed, applied).join() }] });
  const type = (typed: string): void => {
    if (!typed.includes(BY_VALUE)) setRange(typed);
    else if (typed.split(",").length !== names.length)
      throw new Error(`it must be a range for each of ${names.join(", ")}`);
    else
      rangesByValue(layer, applied, typed)
        .then(setRange)
        .catch((error) => notify(messageOf(error)));
  };
  const reducers = REDUCERS.filter((reducer) => reducer !== "trend" || applied.dims.length === 1);
  return (
    <div className="step">
      {op !== "anomaly" && (
        <Choice<ComputeStep["op"]>
          label={`Operation over ${name}`}
          value={op}
          options={reducers.map((reducer) => [reducer, titleOf(reducer)])}
          onChange={(chosen) => change({ op: chosen })}
        />
      )}
      <span className="ellipsis" title={text}>
        {op === "anomaly" ? text : text.replace(/^.*? (?=of each|over )/, "")}
      </span>
      {over.length === 1 && step.over[0].range === range && (
        <TextInput
          label={`Range of ${name}`}
          value={/^[:,]*$/.test(range) ? "" : range}
          placeholder={names.length > 1 ? `all ${names.join(", ")}` : "all, or from..to"}
          onCommit={type}
        />
      )}
      <IconButton
        icon={X}
        label={`Remove: ${text}`}
        onClick={() => changeSteps((view) => withoutStep(view, layer, at))}
      />
    </div>
  );
}

/** A layer's reductions and anomalies, and the menu that adds one. */
export function ComputeBar({ layer }: { layer: LayerSubjects }): ReactElement | null {
  const leads = useApp((state) => selectedView(state)?.lead === layer.index);
  if (!offersComputing(layer)) return null;
  return (
    <div className="computing">
      <ComputeMenu {...{ layer, leads }} />
      <div className="steps">
        {layer.subjects[0].computed?.map((applied, at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a step is known by its place, and keeps the focus while it changes
          <StepRow key={at} {...{ layer, applied, at }} />
        ))}
      </div>
    </div>
  );
}
