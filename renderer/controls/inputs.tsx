import { ChevronRight } from "lucide-react";
import { type ReactElement, type ReactNode, useId, useState } from "react";
import { messageOf } from "../../src/model/errors.ts";
import { sentence } from "./parts.tsx";

export function Section({
  title,
  open,
  children,
}: {
  title: string;
  open?: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <details className="section" open={open}>
      <summary>
        <ChevronRight size={13} aria-hidden />
        {title}
      </summary>
      {children}
    </details>
  );
}

/** The control inside names itself for screen readers; this label is for the eye. */
export function Row({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <div className="setting">
      <span aria-hidden title={label}>
        {label}
      </span>
      <div>{children}</div>
    </div>
  );
}

interface TextProps {
  label: string;
  value: string;
  placeholder?: string;
  suggestions?: string[];
  /** What it throws is shown under the field, and the text stays for the user to mend. */
  onCommit(text: string): void;
}

/** Commits on Enter and on leaving; Escape takes the text back. */
export function TextInput({ label, value, placeholder, suggestions, onCommit }: TextProps): ReactElement {
  const id = useId();
  const [draft, setDraft] = useState<{ base: string; text: string; error?: string }>();
  const current = draft?.base === value ? draft : undefined;
  const commit = (text: string, input?: HTMLInputElement): void => {
    try {
      if (text !== value) onCommit(text.trim());
      setDraft(undefined);
    } catch (error) {
      const [, problem = messageOf(error), column] = /^(.* at column (\d+)) of "/.exec(messageOf(error)) ?? [];
      if (column) input?.setSelectionRange(Number(column) - 1, Number(column));
      setDraft({ base: value, text, error: problem });
    }
  };
  return (
    <span className="text-input">
      <input
        type="text"
        title={value}
        aria-label={label}
        aria-invalid={Boolean(current?.error)}
        data-saved={!current}
        list={suggestions && id}
        value={current?.text ?? value}
        placeholder={placeholder}
        onChange={({ target, nativeEvent }) => {
          const suggested = !(nativeEvent instanceof InputEvent) && suggestions?.includes(target.value);
          if (suggested) commit(target.value);
          else setDraft({ base: value, text: target.value });
        }}
        onBlur={({ target }) => commit(target.value)}
        onKeyDown={({ key, currentTarget }) =>
          key === "Enter" ? commit(currentTarget.value, currentTarget) : key === "Escape" && setDraft(undefined)
        }
      />
      {suggestions && (
        <datalist id={id}>
          {suggestions.map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
      {current?.error && <small role="alert">{sentence(current.error)}</small>}
    </span>
  );
}

interface ChoiceProps<T> {
  label: string;
  value: T;
  options: (readonly [value: T, text: string])[];
  onChange(value: T): void;
}

export function Choice<T>({ label, value, options, onChange }: ChoiceProps<T>): ReactElement {
  return (
    <select
      aria-label={label}
      value={Math.max(
        0,
        options.findIndex(([option]) => option === value),
      )}
      onChange={({ target }) => onChange(options[Number(target.value)][0])}
    >
      {options.map(([option, text], i) => (
        <option key={String(option)} value={i}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Check({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactElement {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      {label}
    </label>
  );
}
