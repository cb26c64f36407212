import type { ReactElement, ReactNode } from "react";
import { select } from "../state/views.ts";

export type Fact = [label: string, value: ReactNode];

export function Facts({ facts }: { facts: Fact[] }): ReactElement {
  return (
    <dl className="facts">
      {facts.flatMap(([label, value]) =>
        value ? [<dt key={`${label} label`}>{label}</dt>, <dd key={label}>{value}</dd>] : [],
      )}
    </dl>
  );
}

export function NodeLink({ file, path }: { file: number; path: string }): ReactElement {
  return (
    <button type="button" className="link" onClick={() => select({ file, path })}>
      {path}
    </button>
  );
}
