// The kinds of picture file.
export const FIGURE_FORMATS = { png: "PNG", svg: "SVG", pdf: "PDF", webm: "WebM movie", mp4: "MP4 movie" };
export type FigureFormat = keyof typeof FIGURE_FORMATS;
export const FIGURE_FORMAT_NAMES = Object.keys(FIGURE_FORMATS) as [FigureFormat];

export const MAX_SIDE = 32_768;
export const SCREEN_DPI = 96;
export const DPI_LIMITS = [24, 4800];
export const MAX_FPS = 120;
const FRAME_RATES = [4, 30];
/** A dimension plays in about this long, within the frame rates. */
const LOOP_SECONDS = 6;

export interface FigureOptions {
  format: FigureFormat;
  /** In pixels. Text and lines grow with `dpi`. */
  width: number;
  height: number;
  dpi: number;
  bare: boolean;
  /** The dimension to step through. With PNG, each step is a file. */
  animate?: string;
  fps?: number;
}

/** Where some bytes belong. With neither, they are the whole file. */
export interface Place {
  /** They are this one of an animation's numbered files. */
  frame?: number;
  /** They are a piece of the file, at this offset. */
  at?: number;
}

export const isMovie = (format: FigureFormat): boolean => format === "webm" || format === "mp4";

export const frameRateFor = (frames: number): number =>
  Math.round(Math.max(FRAME_RATES[0], Math.min(FRAME_RATES[1], frames / LOOP_SECONDS)));

/** `a.png` becomes `a-0007.png`, unless it has a place such as `%03d` for the number. */
export function numberedPath(path: string, frame: number): string {
  const [place, digits] = /%(\d*)d(?=[^/\\]*$)/.exec(path) ?? [];
  const number = String(frame).padStart(place ? Number(digits) : 4, "0");
  return place ? path.replace(/%\d*d(?=[^/\\]*$)/, number) : path.replace(/\.\w+$/, `-${number}$&`);
}
