import type { Format } from "../read/format.ts";

export const CDF: Format = {
  name: "cdf",
  title: "CDF",
  signatures: ["\xcd\xf3\x00\x01", "\xcd\xf2\x60\x02", "\x00\x00\xff\xff"],
  open: async (file) => (await import("./cdf-source.ts")).openCdf(file),
};
