import { DataError } from "../../model/errors.ts";
import type { FrameName } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import {
  eclipticToJ2000,
  fk4NoEToIcrs,
  fk4ToIcrs,
  fk5ToIcrs,
  julianYear,
  type Reframing,
  supergalacticToGalactic,
} from "../../sphere/equinoxes.ts";
import type { WcsHeader } from "./wcs-header.ts";

/** The frame that positions are shown in, and the way there from the header's. */
interface WcsFrame {
  frame: FrameName;
  reframe?: Reframing;
  notes: Note[];
}

/** FK5 took the place of FK4 in this year. */
const FK5_SINCE = 1984;
/** The precession's series hold well within these years. */
const [FIRST_EQUINOX, LAST_EQUINOX] = [1000, 3000];
const TO_ICRS = new Map([
  ["FK4", fk4ToIcrs],
  ["FK4-NO-E", fk4NoEToIcrs],
  ["FK5", fk5ToIcrs],
]);

function statedEquinox(header: WcsHeader): { keyword: string; year: number } | undefined {
  const keyword = ["EQUINOX", "EPOCH"].find((name) => header.text(name));
  if (!keyword) return undefined;
  const year = Number(header.text(keyword)?.replace(/^[BJ]/i, ""));
  if (year >= FIRST_EQUINOX && year <= LAST_EQUINOX) return { keyword, year };
  throw new DataError(`${keyword} is ${header.text(keyword)}, not a year from ${FIRST_EQUINOX} to ${LAST_EQUINOX}`);
}

/** For equatorial and ecliptic positions, with the defaults of the standard. */
function frameOfEquinox(header: WcsHeader, frame: "equatorial" | "ecliptic"): WcsFrame {
  const named = header.text("RADESYS")?.toUpperCase();
  if (named === "ICRS" && frame === "equatorial") {
    const equinox = header.text("EQUINOX") ?? "2000";
    const idle = /^J?2000(\.0*)?$/i.test(equinox)
      ? []
      : [warning(`EQUINOX ${equinox} is not applied: RADESYS is ICRS`)];
    return { frame, notes: [reason("frame: ICRS, by RADESYS"), ...idle] };
  }
  const stated = statedEquinox(header);
  if (!named && !stated) return { frame, notes: [reason("frame: ICRS, since there is no RADESYS or EQUINOX")] };
  const system = named ?? ((stated?.year ?? 0) < FK5_SINCE ? "FK4" : "FK5");
  const toIcrs = TO_ICRS.get(system);
  if (!toIcrs && system !== "ICRS")
    throw new DataError(`RADESYS is ${system}; ICRS, FK5, FK4 and FK4-NO-E are supported`);
  const besselian = system.startsWith("FK4");
  const year = stated?.year ?? (besselian ? 1950 : 2000);
  const [from, to] = frame === "ecliptic" ? ["the ecliptic", "that of J2000"] : [system, "ICRS"];
  const by = [named && "RADESYS", stated?.keyword].filter(Boolean).join(" and ");
  const notes = [reason(`frame: ${from} of ${besselian ? "B" : "J"}${year}, by ${by}; shown in ${to}`)];
  if (stated?.keyword === "EPOCH" && year % 25)
    notes.push(warning(`EPOCH ${year} is taken for the equinox, as FITS says, but may be a date of observation`));
  const reframe = frame === "ecliptic" ? eclipticToJ2000(besselian ? julianYear(year) : year) : toIcrs?.(year);
  return { frame, reframe, notes };
}

/** `longitude` is the first part of the longitude axis' CTYPE. */
export function wcsFrame(header: WcsHeader, longitude: string): WcsFrame {
  if (longitude === "RA") return frameOfEquinox(header, "equatorial");
  if (longitude === "ELON") return frameOfEquinox(header, "ecliptic");
  if (longitude === "GLON") return { frame: "galactic", notes: [reason("frame: galactic, by CTYPE")] };
  if (longitude !== "SLON")
    throw new DataError(`the WCS axis ${longitude} is of no frame that is supported; RA, GLON, ELON and SLON are`);
  return {
    frame: "galactic",
    reframe: supergalacticToGalactic,
    notes: [reason("frame: supergalactic, by CTYPE; shown in galactic")],
  };
}
