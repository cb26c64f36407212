import { CircleAlert, type LucideIcon } from "lucide-react";
import type { ButtonHTMLAttributes, ReactElement, ReactNode } from "react";
import { GLYPHS } from "../../src/plot/graph/graph-marks.ts";
import type { NodeStyle } from "../../src/plot/graph/layout.ts";

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: { icon: LucideIcon; label: string } & ButtonHTMLAttributes<HTMLButtonElement>): ReactElement {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      <Icon size={16} aria-hidden />
    </button>
  );
}

export function Button(props: ButtonHTMLAttributes<HTMLButtonElement>): ReactElement {
  return <button type="button" className="button" {...props} />;
}

export function Glyph({ style }: { style: NodeStyle }): ReactElement {
  const { d, light, dark } = GLYPHS[style];
  return (
    <svg
      className="glyph"
      width={16}
      height={16}
      viewBox="0 0 16 16"
      aria-hidden
      style={{ color: `light-dark(${light}, ${dark})` }}
    >
      <path d={d} />
    </svg>
  );
}

export const sentence = (text: string): string =>
  text.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase()).replace(/(?<![.?!])$/, ".");

/** Fills the stage when there is no picture: what happened, and what to do next. */
export function Message({
  title,
  fault,
  children,
}: {
  title: string;
  fault?: string;
  children?: ReactNode;
}): ReactElement {
  return (
    <div className="message" role={fault ? "alert" : "status"}>
      {fault && <CircleAlert size={28} className="fault" aria-hidden />}
      <h2>{title}</h2>
      {fault && <p>{sentence(fault)}</p>}
      {children && <div className="actions">{children}</div>}
    </div>
  );
}
