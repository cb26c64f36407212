import type { ColorMapName } from "./color-maps.ts";

export interface Theme {
  dark: boolean;
  monochrome: boolean;
  background: string;
  /** Shows through where data is missing. */
  frame: string;
  sky: string;
  ink: string;
  muted: string;
  rule: string;
  grid: string;
  isoline: string;
  card: string;
  accent: string;
  fontSize: number;
  colorMap: ColorMapName;
}

const light: Theme = {
  dark: false,
  monochrome: false,
  background: "#ffffff",
  frame: "#f1f2f4",
  sky: "#ffffff",
  ink: "#1c2128",
  muted: "#59626e",
  rule: "#8b939e",
  grid: "#7f879259",
  isoline: "#0000006e",
  card: "#ffffff",
  accent: "#2563d9",
  fontSize: 12,
  colorMap: "viridis",
};

const print: Theme = {
  ...light,
  frame: "#ffffff",
  ink: "#000000",
  muted: "#000000",
  rule: "#000000",
  isoline: "#000000b4",
  fontSize: 14,
};

export const THEMES = {
  light,
  dark: {
    ...light,
    dark: true,
    background: "#14171c",
    frame: "#22262d",
    sky: "#070b16",
    ink: "#e4e7ec",
    muted: "#a0a8b4",
    rule: "#69727f",
    card: "#1d2128",
    accent: "#6ea3ff",
  },
  print,
  monochrome: { ...print, monochrome: true, isoline: "#000000", accent: "#000000", colorMap: "gray" },
} satisfies Record<string, Theme>;

export type ThemeName = keyof typeof THEMES;
export const THEME_NAMES = Object.keys(THEMES) as [ThemeName];
