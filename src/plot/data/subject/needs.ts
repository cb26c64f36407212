/** What a picture needs of a dataset. Views and layers say it, and loading knows no more of them than this. */
export interface Needs {
  /** Values over two axes, values along one, or the elements as they are. */
  form: "field" | "series" | "table";
  space: "plane" | "sphere" | "polar";
  /** What a sphere stands for, unless the data says otherwise. */
  surface?: "earth" | "sky";
  /** Cells have nothing between them, and a smooth field always has. Without it, that depends on the data. */
  samples?: "cells" | "smooth";
  /** The values are heights, so even an image is a surface. */
  heights?: boolean;
  /** Time runs along x, whatever other dimensions there are. */
  alongTime?: boolean;
  /** The plane's axes are longitude and latitude, so even a projected grid is placed by those. */
  overDegrees?: boolean;
  /** A complex grid is read as its real and imaginary parts, not as its modulus. */
  bothParts?: boolean;
  /** How scattered points are drawn, whatever the layer says. */
  scatter?: "dots" | "contours";
  /** Scattered points are dots unless the layer says otherwise, as a catalogue's entries have nothing between them. */
  catalogues?: boolean;
  /** The two components of a vector are read too. */
  vectors?: boolean;
}

export const SERIES_NEEDS: Needs = { form: "series", space: "plane" };
export const CELL_NEEDS: Needs = { form: "field", space: "plane", samples: "cells", bothParts: true };
