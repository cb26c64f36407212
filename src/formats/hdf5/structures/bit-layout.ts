/** HDF5's type classes, as both the file and the library number them. */
export const CLASS = {
  integer: 0,
  float: 1,
  time: 2,
  string: 3,
  bitfield: 4,
  opaque: 5,
  compound: 6,
  reference: 7,
  enum: 8,
  vlen: 9,
  array: 10,
  complex: 11,
} as const;

export interface FloatFields {
  sign: number;
  exponentAt: number;
  exponentBits: number;
  mantissaAt: number;
  mantissaBits: number;
  bias: number;
  impliedLeadingBit: boolean;
}

/** Which bits of an integer or a float carry its value. */
export interface BitLayout {
  offset: number;
  precision: number;
}
