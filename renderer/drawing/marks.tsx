// biome-ignore-all lint/suspicious/noArrayIndexKey: a mark has no identity but its place in the list

import { memo, type ReactElement, type ReactNode, useId } from "react";
import { cssOf, rgbaOf } from "../../src/plot/drawing/color.ts";
import {
  dashLengths,
  type GroupMark,
  type Mark,
  type PathMark,
  type Size,
  type TextMark,
} from "../../src/plot/drawing/marks.ts";
import { BASELINE_DROP, BOLD, FONT_FAMILY, HALO_WIDTH } from "./font.ts";

/** Drawing programs do not read a colour's own opacity. */
function inked(role: "fill" | "stroke", color: string | undefined): object {
  const rgba = color && color !== "none" ? rgbaOf(color) : undefined;
  if (!rgba || rgba[3] === 255) return { [role]: color };
  return { [role]: cssOf(rgba).slice(0, 7), [`${role}Opacity`]: (rgba[3] / 255).toFixed(3) };
}

function Path({ d, stroke, width = 1, dash = "solid", fill = "none", evenOdd, crisp }: PathMark): ReactElement {
  return (
    <path
      d={d}
      {...inked("fill", fill)}
      fillRule={evenOdd ? "evenodd" : undefined}
      {...inked("stroke", stroke)}
      strokeWidth={stroke && width}
      strokeDasharray={dashLengths(dash, width).join(" ") || undefined}
      strokeLinecap={crisp ? "square" : undefined}
      shapeRendering={crisp ? "crispEdges" : undefined}
    />
  );
}

function Text({ text, at: [x, y], size, color, anchor = "middle", angle, bold, halo }: TextMark): ReactElement {
  return (
    <text
      x={Number(x.toFixed(2))}
      y={Number((y + BASELINE_DROP * size).toFixed(2))}
      transform={angle ? `rotate(${angle.toFixed(2)} ${x.toFixed(2)} ${y.toFixed(2)})` : undefined}
      fontSize={size}
      fontWeight={bold ? BOLD : undefined}
      textAnchor={anchor}
      {...inked("fill", color)}
      {...inked("stroke", halo)}
      strokeWidth={halo && HALO_WIDTH}
      paintOrder={halo && "stroke"}
    >
      {text}
    </text>
  );
}

function Group({ marks, clip, transform }: GroupMark): ReactElement {
  const id = `clip${useId().replace(/\W/g, "")}`;
  return (
    <g transform={transform} clipPath={clip && `url(#${id})`}>
      {clip && (
        <clipPath id={id}>
          <path d={clip} clipRule="evenodd" />
        </clipPath>
      )}
      <Marks marks={marks} />
    </g>
  );
}

export const Marks = memo(
  ({ marks }: { marks: Mark[] }): ReactNode =>
    marks.map((mark, i) => {
      if (mark.kind === "path") return mark.d ? <Path key={i} {...mark} /> : null;
      return mark.kind === "text" ? <Text key={i} {...mark} /> : <Group key={i} {...mark} />;
    }),
);

/** All styling is in attributes, so that the SVG looks the same outside the page. */
export const SHEET_STYLE = {
  fontFamily: FONT_FAMILY,
  strokeLinejoin: "round",
  strokeLinecap: "round",
  textRendering: "geometricPrecision",
} as const;

export function Sheet({
  width,
  height,
  label,
  children,
}: Size & { label?: string; children: ReactNode }): ReactElement {
  return (
    <svg
      className="sheet"
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={label}
      aria-hidden={!label || undefined}
      {...SHEET_STYLE}
    >
      {children}
    </svg>
  );
}
