import { auxiliaryAxes, auxiliaryTimes } from "./cf/auxiliary-axes.ts";
import { cf } from "./cf/cf.ts";
import type { Convention } from "./core/convention.ts";
import { firstPlacing } from "./core/placing.ts";
import { firstScaling } from "./core/scaling.ts";
import { hdfEos } from "./eos/eos.ts";
import { placeEosEdges, placeEosGrid } from "./eos/grid.ts";
import { features } from "./features/features.ts";
import { gridNeed } from "./grid-file/grid-need.ts";
import { namedGrid } from "./grid-file/named-grid.ts";
import { tableMembers } from "./guesses/members.ts";
import { namedPositions } from "./guesses/named-positions.ts";
import { nominalAxes } from "./guesses/nominal-axes.ts";
import { unlinkedCoordinates } from "./guesses/unlinked-coordinates.ts";
import { healpix } from "./healpix/healpix.ts";
import { trueLevels } from "./levels/true-levels.ts";
import { placeByMapping } from "./mapping/mapped.ts";
import { blankCentres, statedMeshes } from "./mesh/mesh.ts";
import { meshesOfPositions } from "./mesh/of-positions.ts";
import { nexus } from "./nexus/nexus.ts";
import { nexusScaling } from "./nexus/nexus-scaling.ts";
import { amsr, amsrScaling } from "./products/amsr.ts";
import { cdfTimes } from "./products/cdf-times.ts";
import { gpm } from "./products/gpm.ts";
import { hdfEosScaling } from "./products/hdf-eos.ts";
import { hdf4 } from "./products/hdf4.ts";
import { hdf5Image } from "./products/image.ts";
import { istp } from "./products/istp.ts";
import { jpssScaling } from "./products/jpss.ts";
import { nwb, nwbScaling } from "./products/nwb.ts";
import { oceanColour } from "./products/ocean-colour.ts";
import { slopeScaling } from "./products/slope.ts";
import { taiTimes } from "./products/tai-times.ts";
import { wrfTimes } from "./products/wrf-times.ts";
import { knmiScaling, placeKnmiImage } from "./radar/knmi.ts";
import { placeComposite } from "./radar/odim-composite.ts";
import { radar } from "./radar/radar.ts";
import { tiePoints } from "./swath/tie-points.ts";
import { placeByWcs } from "./wcs/wcs.ts";
import { wcsAxes } from "./wcs/wcs-axes.ts";

/** Both hooks run in this order. Explicit links come first; guesses only fill what those leave open. */
export const CONVENTIONS: Convention[] = [
  cdfTimes,
  taiTimes,
  istp,
  nexus,
  nwb,
  hdf5Image,
  cf,
  hdfEos,
  gpm,
  oceanColour,
  amsr,
  namedGrid,
  radar,
  healpix,
  statedMeshes,
  wcsAxes,
  firstScaling(nwbScaling, nexusScaling, jpssScaling, hdfEosScaling, amsrScaling, knmiScaling, slopeScaling),
  hdf4,
  tableMembers,
  unlinkedCoordinates,
  tiePoints,
  nominalAxes,
  namedPositions,
  meshesOfPositions,
  blankCentres,
  auxiliaryAxes,
  wrfTimes,
  auxiliaryTimes,
  features,
  trueLevels,
  firstPlacing(placeEosEdges, placeByMapping, placeByWcs, placeComposite, placeKnmiImage, placeEosGrid),
  gridNeed,
];
