// The package has no types of its own.
declare module "d3-geo-projection" {
  import type { GeoRawProjection } from "d3-geo";

  export const geoAitoffRaw: GeoRawProjection;
  export const geoMollweideRaw: GeoRawProjection;
  export const geoRobinsonRaw: GeoRawProjection;
  export const geoSinusoidalRaw: GeoRawProjection;
  export const geoWinkel3Raw: GeoRawProjection;
  export function geoHammerRaw(a: number, b: number): GeoRawProjection;
}
