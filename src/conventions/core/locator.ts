import type { FrameName } from "../../model/field.ts";
import type { Noted } from "../../model/note.ts";

export type Locate = (column: number, row: number) => [longitude: number, latitude: number];

/** Works out where the samples of a grid lie, for a file that gives a rule in place of positions. */
export interface Locator extends Noted {
  /** The dimensions that `locate` takes its indices along. They are one and the same for a list of points. */
  dims: [number, number];
  frame?: FrameName;
  locate: Locate;
  /** Where `locate` rests on a sample of large coordinates, this reads the rest, so as to locate any cell. */
  readAll?(): Promise<Locate>;
}
