/** The ODIM version from which lengths are in SI units. */
export const SI_VERSION = 2.4;

type Row = [names: RegExp, meaning: string, units?: string, unitsOnceSi?: string];

/** In a name, a leading U means unfiltered, and H or V at the end is the polarisation. */
const QUANTITIES: Row[] = [
  [/^(DBZ[HV]?|dbz)$/, "reflectivity factor", "dBZ"],
  [/^(DB)?T[HV]$/, "uncorrected reflectivity factor", "dBZ"],
  [/^U?ZDR$/, "differential reflectivity", "dB"],
  [/^U?LDR$/, "linear depolarisation ratio", "dB"],
  [/^(U?RHOHV|rhohv)$/, "correlation of the two polarisations"],
  [/^U?PHIDP$/, "differential phase", "degrees"],
  [/^U?KDP$/, "specific differential phase", "degrees/km"],
  [/^PIA$/, "attenuation along the path", "dB"],
  [/^U?SQI[HV]?$/, "signal quality index"],
  [/^U?SNR([HV][CX])?$/, "signal-to-noise ratio", "dB"],
  [/^SNR[HV]$/, "normalised signal-to-noise ratio"],
  [/^CCOR[HV]?$/, "clutter correction", "dB"],
  [/^CPA$/, "clutter phase alignment"],
  [/^U?PSP[HV]$/, "peak of the power spectrum", "dBm"],
  [/^U?VRADD?[HV]?$/, "radial velocity", "m/s"],
  [/^U?WRAD[HV]?$/, "spectral width", "m/s"],
  [/^U?RATE$/, "rain rate", "mm/h"],
  [/^ACRR$/, "accumulated precipitation", "mm"],
  [/^POR$/, "probability of rain"],
  [/^HI$/, "hail intensity", "dBZ"],
  [/^HP$/, "probability of hail", "%"],
  [/^POS?H$/, "probability of hail"],
  [/^MESH$/, "largest expected hail", "cm", "mm"],
  [/^HGHT$/, "height above sea level", "km", "m"],
  [/^VIL$/, "vertically integrated liquid water", "kg/m2"],
  [/^[UV]WND$/, "wind component", "m/s"],
  [/^[RACEOHVT]SHR$/, "shear", "m/s/km"],
  [/^ff$/, "wind speed", "m/s"],
  [/^dd$/, "wind direction", "degrees"],
  [/^w$/, "upward velocity", "m/s"],
  [/^div$/, "divergence", "1/s"],
  [/^def$/, "deformation", "1/s"],
  [/^ad$/, "axis of dilatation", "degrees"],
  [/^n$/, "sample size"],
  [/^QIND$/, "quality index"],
  [/^BRDR$/, "border between radars"],
  [/^CLASS$/, "class"],
];

interface OdimQuantity {
  meaning: string;
  units?: string;
  /** Its units are not the same in all versions. */
  changed: boolean;
}

export function odimQuantity(name: string, version: number): OdimQuantity | undefined {
  const measured = name.replace(/_dev$/, "");
  const row = QUANTITIES.find(([names]) => names.test(measured));
  if (!row) return undefined;
  const [, meaning, units, unitsOnceSi] = row;
  return {
    meaning: measured === name ? meaning : `variability of the ${meaning}`,
    units: version >= SI_VERSION ? (unitsOnceSi ?? units) : units,
    changed: unitsOnceSi !== undefined,
  };
}
