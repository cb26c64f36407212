import { ChevronRight, Sigma } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { Button, Menu, MenuItem, MenuTrigger, Popover, Separator, SubmenuTrigger } from "react-aria-components";
import { AREA } from "../../src/model/computing.ts";
import { PERIODS, REDUCERS } from "../../src/model/recipe.ts";
import type { LayerSubjects } from "../../src/plot/data/layer-data.ts";
import { OPERATION_NAMES } from "../../src/plot/data/subject/computed-field.ts";
import type { View } from "../../src/plot/document/view.ts";
import {
  hasArea,
  type Operation,
  type Over,
  reducibleDims,
  shortcutsFor,
  withoutStep,
  withStep,
} from "../../src/plot/reducing.ts";
import { setState } from "../state/store.ts";
import { changeView } from "../state/views.ts";

export const titleOf = (op: Operation["op"]): string =>
  OPERATION_NAMES[op].replace(/^./, (letter) => letter.toUpperCase());

/** The dimension that plays may be about to go. */
export function changeSteps(change: (view: View) => View): void {
  setState({ playing: undefined });
  changeView(change);
}

function Submenu({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <SubmenuTrigger>
      <MenuItem textValue={title}>
        {title}
        <ChevronRight size={13} className="opens" aria-hidden />
      </MenuItem>
      <Popover className="popover">
        <Menu>{children}</Menu>
      </Popover>
    </SubmenuTrigger>
  );
}

function MenuButton({ label, text, children }: { label: string; text?: string; children: ReactNode }): ReactElement {
  return (
    <MenuTrigger>
      <span title={label} className="menu-button">
        <Button className={text ? "icon-button worded" : "icon-button"} aria-label={label}>
          <Sigma size={14} aria-hidden />
          {text}
        </Button>
      </span>
      <Popover className="popover" placement="top start" offset={2}>
        <Menu>{children}</Menu>
      </Popover>
    </MenuTrigger>
  );
}

function Operations({ layer, over }: { layer: LayerSubjects; over: Over }): ReactElement {
  const isDated = over !== AREA && Boolean(layer.subjects[0].field.dims[over].coordinate?.time);
  const item = (title: string, operation: Operation): ReactElement => (
    <MenuItem key={title} onAction={() => changeSteps((view) => withStep(view, layer, operation, over))}>
      {title}
    </MenuItem>
  );
  return (
    <>
      {REDUCERS.filter((op) => op !== "trend" || over !== AREA).map((op) => item(titleOf(op), { op }))}
      <Separator />
      {isDated && PERIODS.map((period) => item(`Mean of each ${period}`, { op: "mean", period }))}
      {isDated && <Separator />}
      {item("Anomaly from the mean", { op: "anomaly" })}
      {isDated && item("Anomaly from each month's mean", { op: "anomaly", period: "month" })}
    </>
  );
}

/** What can be computed along a slider's dimension. */
export function SliderMenu({ layer, dim }: { layer: LayerSubjects; dim: number }): ReactElement | null {
  const [subject] = layer.subjects;
  if (!reducibleDims(subject).includes(dim)) return null;
  const last = subject.computed?.findLastIndex(({ dims }) => dims.includes(dim)) ?? -1;
  return (
    <MenuButton label={`Compute along ${subject.field.dims[dim].name}`}>
      {last >= 0 && (
        <MenuItem onAction={() => changeSteps((view) => withoutStep(view, layer, last))}>Back to the slices</MenuItem>
      )}
      <Operations layer={layer} over={dim} />
    </MenuButton>
  );
}

/** The common pictures, and the same as a slider's menu for each dimension and for the area. */
export function ComputeMenu({ layer, leads }: { layer: LayerSubjects; leads: boolean }): ReactElement | null {
  const [subject] = layer.subjects;
  const overs: Over[] = [...reducibleDims(subject), ...(hasArea(subject) ? [AREA as Over] : [])];
  const shortcuts = leads ? shortcutsFor(subject) : [];
  if (!overs.length) return null;
  return (
    <MenuButton label="Compute a mean, an anomaly or a trend" text="Compute">
      {shortcuts.map(({ title, over, along }) => (
        <MenuItem
          key={title}
          onAction={() => changeSteps((view) => withStep(view, layer, { op: "mean" }, over, along))}
        >
          {title}
        </MenuItem>
      ))}
      {shortcuts.length > 0 && <Separator />}
      {overs.map((over) => (
        <Submenu key={over} title={`Over ${over === AREA ? "the area" : subject.field.dims[over].name}`}>
          <Operations layer={layer} over={over} />
        </Submenu>
      ))}
    </MenuButton>
  );
}
