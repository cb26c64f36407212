// biome-ignore-all lint/suspicious/noArrayIndexKey: a mark has no identity but its place in the list
// Primitives as SVG. An attribute that an element would inherit anyway is left out.

import { memo, type ReactElement, type ReactNode, useId } from "react";
import { cssOf, rgbaOf } from "../../src/plot/drawing/color.ts";
import type { Mark, Size } from "../../src/plot/drawing/marks.ts";
import { FONT_FAMILY, REGULAR } from "./font.ts";
import { DEFAULT_STYLE, type Lettering, type Nest, primitiveOf, type Shape, type Stroke } from "./primitives.ts";

const unless = <T,>(inherited: T, value: T): T | undefined => (value === inherited ? undefined : value);

/** Drawing programs do not read a colour's own opacity. */
function inked(role: "fill" | "stroke", color: string): object {
  const rgba = rgbaOf(color);
  if (rgba[3] === 255) return { [role]: color };
  return { [role]: cssOf(rgba).slice(0, 7), [`${role}Opacity`]: (rgba[3] / 255).toFixed(3) };
}

function stroked({ color, width, dashes, cap }: Stroke): object {
  return {
    ...inked("stroke", color),
    strokeWidth: width,
    strokeDasharray: unless("", dashes.join(" ")),
    strokeLinecap: unless(DEFAULT_STYLE.cap, cap),
  };
}

function Path({ d, fill, fillRule, stroke, crisp }: Shape): ReactElement {
  return (
    <path
      d={d}
      {...(fill ? inked("fill", fill) : { fill: "none" })}
      fillRule={unless("nonzero", fillRule)}
      {...(stroke && stroked(stroke))}
      shapeRendering={crisp ? "crispEdges" : undefined}
    />
  );
}

function Text({ text, pivot: [x, y], degrees, drop, anchor, size, weight, fill, halo }: Lettering): ReactElement {
  return (
    <text
      x={Number(x.toFixed(2))}
      y={Number((y + drop).toFixed(2))}
      transform={degrees ? `rotate(${degrees.toFixed(2)} ${x.toFixed(2)} ${y.toFixed(2)})` : undefined}
      fontSize={size}
      fontWeight={unless(REGULAR, weight)}
      textAnchor={anchor}
      {...inked("fill", fill)}
      {...(halo && stroked(halo))}
      paintOrder={halo && "stroke"}
    >
      {text}
    </text>
  );
}

function Group({ moves, clip, marks }: Nest): ReactElement {
  const id = `clip${useId().replace(/\W/g, "")}`;
  const transform = moves.map(({ kind, by }) => `${kind}(${by.join(" ")})`).join(" ");
  return (
    <g transform={unless("", transform)} clipPath={clip && `url(#${id})`}>
      {clip && (
        <clipPath id={id}>
          <path d={clip.d} clipRule={clip.fillRule} />
        </clipPath>
      )}
      <Marks marks={marks} />
    </g>
  );
}

export const Marks = memo(
  ({ marks }: { marks: Mark[] }): ReactNode =>
    marks.map((mark, i) => {
      const primitive = primitiveOf(mark);
      if (!primitive) return null;
      if (primitive.kind === "shape") return <Path key={i} {...primitive} />;
      return primitive.kind === "lettering" ? <Text key={i} {...primitive} /> : <Group key={i} {...primitive} />;
    }),
);

/** All styling is in attributes, so that the SVG looks the same outside the page. */
export const SHEET_STYLE = {
  fontFamily: FONT_FAMILY,
  strokeLinejoin: DEFAULT_STYLE.join,
  strokeLinecap: DEFAULT_STYLE.cap,
  textRendering: DEFAULT_STYLE.textRendering,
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
