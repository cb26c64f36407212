import { finite, pair, parseNumber, type ValuesOf } from "../../document/setting.ts";

export const SURFACE_SETTINGS = {
  camera: pair(finite, [-30, 30], "azimuth,elevation", "where a surface is seen from, in degrees", parseNumber),
};

declare module "../../document/view.ts" {
  interface PictureSettings extends ValuesOf<typeof SURFACE_SETTINGS> {}
}
