// CF's parametric vertical coordinates, by their standard names.

/** The terms at one sample, by their names in lower case. One that the file omits is 0. */
export type Terms = Record<string, number>;

export interface LevelFormula {
  gives: "pressure" | "altitude" | "height" | "depth";
  /** The terms in the units of the result. The first that states its units decides them. */
  measured: string[];
  /** The terms without units. */
  plain: string[];
  /** `level` counts from 1. */
  at(terms: Terms, level: number): number;
  /** The terrain or the sea floor, and the term without which there is none. */
  ground?: { term: string; at(terms: Terms): number };
}

const SURFACE_PRESSURE = { term: "ps", at: ({ ps }: Terms) => ps };
const SEA_FLOOR = { term: "depth", at: ({ depth }: Terms) => -depth };

const HYBRID_PRESSURE: LevelFormula = {
  gives: "pressure",
  ground: SURFACE_PRESSURE,
  measured: ["ps", "ap", "p0"],
  plain: ["a", "b"],
  at: ({ a, ap, b, ps, p0 }) => ap + a * p0 + b * ps,
};

const OCEAN_SIGMA: LevelFormula = {
  gives: "height",
  ground: SEA_FLOOR,
  measured: ["depth", "eta"],
  plain: ["sigma"],
  at: ({ sigma, eta, depth }) => eta + sigma * (depth + eta),
};

/** As `a` goes to 0, the levels are evenly spaced. */
function stretching(s: number, a: number, b: number): number {
  if (!a) return s;
  return ((1 - b) * Math.sinh(a * s)) / Math.sinh(a) + b * (Math.tanh(a * (s + 0.5)) / (2 * Math.tanh(0.5 * a)) - 0.5);
}

const LEVEL_FORMULAS: Record<string, LevelFormula> = {
  atmosphere_ln_pressure_coordinate: {
    gives: "pressure",
    measured: ["p0"],
    plain: ["lev"],
    at: ({ p0, lev }) => p0 * Math.exp(-lev),
  },
  atmosphere_sigma_coordinate: {
    gives: "pressure",
    ground: SURFACE_PRESSURE,
    measured: ["ps", "ptop"],
    plain: ["sigma"],
    at: ({ sigma, ps, ptop }) => ptop + sigma * (ps - ptop),
  },
  atmosphere_hybrid_sigma_pressure_coordinate: HYBRID_PRESSURE,
  // CDO's name.
  hybrid_sigma_pressure: HYBRID_PRESSURE,
  atmosphere_hybrid_height_coordinate: {
    gives: "altitude",
    ground: { term: "orog", at: ({ orog }) => orog },
    measured: ["a", "orog"],
    plain: ["b"],
    at: ({ a, b, orog }) => a + b * orog,
  },
  atmosphere_sleve_coordinate: {
    gives: "altitude",
    ground: { term: "zsurf1", at: ({ zsurf1, zsurf2 }) => zsurf1 + zsurf2 },
    measured: ["ztop", "zsurf1", "zsurf2"],
    plain: ["a", "b1", "b2"],
    at: ({ a, b1, b2, ztop, zsurf1, zsurf2 }) => a * ztop + b1 * zsurf1 + b2 * zsurf2,
  },
  ocean_sigma_coordinate: OCEAN_SIGMA,
  // FVCOM's name.
  "ocean_sigma/general_coordinate": OCEAN_SIGMA,
  ocean_s_coordinate: {
    gives: "height",
    ground: SEA_FLOOR,
    measured: ["depth", "eta", "depth_c"],
    plain: ["s", "a", "b"],
    at: ({ s, eta, depth, a, b, depth_c }) => eta * (1 + s) + depth_c * s + (depth - depth_c) * stretching(s, a, b),
  },
  ocean_s_coordinate_g1: {
    gives: "height",
    ground: SEA_FLOOR,
    measured: ["depth", "eta", "depth_c"],
    plain: ["s", "c"],
    at({ s, c, eta, depth, depth_c }) {
      const atRest = depth_c * s + (depth - depth_c) * c;
      return atRest + eta * (1 + atRest / depth);
    },
  },
  ocean_s_coordinate_g2: {
    gives: "height",
    ground: SEA_FLOOR,
    measured: ["depth", "eta", "depth_c"],
    plain: ["s", "c"],
    at: ({ s, c, eta, depth, depth_c }) => eta + ((eta + depth) * (depth_c * s + depth * c)) / (depth_c + depth),
  },
  ocean_sigma_z_coordinate: {
    gives: "height",
    ground: SEA_FLOOR,
    measured: ["depth", "eta", "depth_c", "zlev"],
    plain: ["sigma", "nsigma"],
    at({ sigma, eta, depth, depth_c, nsigma, zlev }, level) {
      // Since CF 1.9 one of the two is missing at each level. Before, nsigma told them apart.
      const followsFloor = Number.isNaN(zlev) || (!Number.isNaN(sigma) && level <= nsigma);
      return followsFloor ? eta + sigma * (Math.min(depth_c, depth) + eta) : zlev;
    },
  },
  ocean_double_sigma_coordinate: {
    // CF calls it a height, but its formula gives the positive `depth` at the floor.
    gives: "depth",
    ground: { term: "depth", at: ({ depth }) => depth },
    measured: ["depth", "z1", "z2", "href"],
    plain: ["sigma", "a", "k_c"],
    at({ sigma, depth, z1, z2, a, href, k_c }, level) {
      const between = z1 === z2 ? z1 : 0.5 * (z1 + z2 + (z1 - z2) * Math.tanh(((2 * a) / (z1 - z2)) * (depth - href)));
      return level <= k_c ? sigma * between : between + (sigma - 1) * (depth - between);
    },
  },
};

export const levelFormulaOf = (name = ""): LevelFormula | undefined =>
  Object.hasOwn(LEVEL_FORMULAS, name) ? LEVEL_FORMULAS[name] : undefined;
