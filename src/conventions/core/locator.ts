import type { FrameName } from "../../model/field.ts";
import type { Noted } from "../../model/note.ts";

/** Works out where the samples of a grid lie, for a file that gives a rule in place of positions. */
export interface Locator extends Noted {
  /** The dimensions that `locate` takes its indices along. They are one and the same for a list of points. */
  dims: [number, number];
  frame?: FrameName;
  locate(column: number, row: number): [longitude: number, latitude: number];
}
