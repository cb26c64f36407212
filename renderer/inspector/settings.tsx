// Controls that edit one setting of the selected view, or of the layer that the panel shows.

import type { ReactElement } from "react";
import { formatSetting, parseSetting, SETTINGS, type SettingName, type Settings } from "../../src/plot/settings.ts";
import { Check, Choice, Row, TextInput } from "../controls/inputs.tsx";
import { editedSettings, useApp } from "../state/store.ts";
import { editView } from "../state/views.ts";

export function useSetting<Name extends SettingName>(name: Name): Settings[Name] {
  return useApp((state) => editedSettings(state)[name]);
}

interface Props<Name> {
  name: Name;
  label: string;
}

/** Takes the same text as the setting's option on the command line. Empty means its first value. */
export function SettingInput({
  name,
  label,
  placeholder = "auto",
}: Props<SettingName> & { placeholder?: string }): ReactElement {
  const value = useSetting(name);
  const { initial } = SETTINGS[name];
  const text = JSON.stringify(value) === JSON.stringify(initial) ? "" : formatSetting(name, value).join();
  return (
    <TextInput
      {...{ label, placeholder }}
      value={text}
      onCommit={(typed) => editView({ [name]: typed ? parseSetting(name, typed) : initial })}
    />
  );
}

export function TextSetting(props: Props<SettingName> & { placeholder?: string }): ReactElement {
  return (
    <Row label={props.label}>
      <SettingInput {...props} />
    </Row>
  );
}

export function ChoiceSetting<Name extends SettingName>({
  name,
  label,
  options,
}: Props<Name> & { options: [Settings[Name], string][] }): ReactElement {
  return (
    <Row label={label}>
      <Choice {...{ label, options }} value={useSetting(name)} onChange={(value) => editView({ [name]: value })} />
    </Row>
  );
}

type SwitchName = { [Name in SettingName]: Settings[Name] extends boolean ? Name : never }[SettingName];

export function SwitchSetting({ name, label }: Props<SwitchName>): ReactElement {
  return <Check label={label} checked={useSetting(name)} onChange={(checked) => editView({ [name]: checked })} />;
}

export const SCALE_OPTIONS: [Settings["xScale"], string][] = [
  [null, "Automatic"],
  ["linear", "Linear"],
  ["log", "Logarithmic"],
  ["symlog", "Symmetric log"],
  ["reciprocal", "Reciprocal"],
];
