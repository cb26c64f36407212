// The keywords of a FITS World Coordinate System, rewritten for a slice.

import { neighboursOf } from "../conventions/open.ts";
import { cardNumber, cardValue, fitsKeywords, withCardsParted } from "../conventions/wcs/fits-keywords.ts";
import { WcsHeader } from "../conventions/wcs/wcs-header.ts";
import { numberAttribute, numberOf, textOf } from "../model/attributes.ts";
import { integer } from "../model/data-type.ts";
import { DataError } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import type { Attribute } from "../model/source.ts";
import { listOf } from "../model/values.ts";
import type { Piece } from "./piece.ts";
import { isCut, isCutAlong, removeAttributes } from "./piece.ts";
import type { Pieces } from "./pieces.ts";

/** A letter at the end names one of several descriptions of the same pixels. */
const OF_AXIS = /^(NAXIS|CTYPE|CUNIT|CRVAL|CRPIX|CDELT|CROTA|CNAME|CRDER|CSYER)(\d+)([A-Z]?)$/;
const OF_MATRIX = /^(PC|CD)(\d+)_(\d+)([A-Z]?)$/;
const OF_PROJECTION = /^(PV|PS)(\d+)(_\d+[A-Z]?)$/;
const OF_SIP = /^([AB])P?_(\d+)_(\d+)$/;
const OLD_MATRIX = /^(PC|CD|PV)(\d{3}|\d+(?=_))_?(\d+)$/;
const OTHERS =
  /^(NAXIS|[AB]P?_(ORDER|DMAX)|(WCSAXES|WCSNAME|LONPOLE|LATPOLE|RADESYS|EQUINOX|RESTFRQ|RESTWAV|SPECSYS)[A-Z]?|RADECSYS|EPOCH|RESTFREQ|VELREF|PROJP\d+|(DATE|MJD)[-_]OBS)$/;
/** Distortions by table, and plate solutions, count pixels in ways that no keyword can follow. */
const UNFOLLOWABLE = /^((CP|CQ|D2IM)DIS\d|PLTRAH)$/;
const ALL = [OF_AXIS, OF_MATRIX, OF_PROJECTION, OF_SIP, OLD_MATRIX, OTHERS];
const anyOf = (patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"), "i");

const WCS_KEYWORD = anyOf(ALL);
/** Those that a slice makes untrue. */
export const PIXEL_KEYWORD = anyOf([...ALL.slice(0, -1), /^(NAXIS|WCSAXES[A-Z]?|[AB]P?_(ORDER|DMAX))$/]);

class Header {
  readonly cards = new Map<string, Attribute>();

  constructor(attributes: Attribute[]) {
    for (const attribute of attributes) {
      const name = attribute.name.trim().replace(OLD_MATRIX, (_, kind, i, j) => `${kind}${Number(i)}_${Number(j)}`);
      if (WCS_KEYWORD.test(name) && !this.cards.has(name)) this.cards.set(name, { ...attribute, name });
    }
  }

  get attributes(): Attribute[] {
    return [...this.cards.values()];
  }

  matching(pattern: RegExp): string[][] {
    return [...this.cards.keys()].map((name) => pattern.exec(name)).filter((match) => match !== null);
  }

  change(name: string, otherwise: number, to: (value: number) => number): void {
    const [text] = listOf(this.cards.get(name)?.values ?? []).map((value) => cardValue(String(value)));
    this.cards.set(name, numberAttribute(name, to(text ? cardNumber(text) : otherwise)));
  }

  setCount(name: string, count: number): void {
    this.cards.set(name, { name, type: integer(4), values: [count] });
  }
}

/** Pixel p of the slice is pixel start + 1 + (p - 1) step of the whole. */
function moveAxis(header: Header, letter: string, axis: number, start: number, step: number): void {
  header.change(`CRPIX${axis}${letter}`, 0, (pixel) => (pixel - start - 1) / step + 1);
  if (step === 1) return;
  const matrix = header.matching(OF_MATRIX).filter((match) => match[4] === letter);
  const diagonal = `${matrix.some(([, kind]) => kind === "PC") ? `PC${axis}_` : "CDELT"}${axis}${letter}`;
  const column = matrix.filter(([, , , j]) => Number(j) === axis).map(([name]) => name);
  const needsDiagonal = diagonal.startsWith("PC") || header.cards.has(diagonal) || !column.length;
  for (const name of new Set([...column, ...(needsDiagonal ? [diagonal] : [])]))
    header.change(name, 1, (entry) => entry * step);
}

/** SIP's polynomials take and give pixels, counted from CRPIX. */
function rescaleSip(header: Header, [first = 1, second = 1]: number[]): void {
  for (const [name, kind, p, q] of header.matching(OF_SIP))
    header.change(
      name,
      0,
      (term) => (term * first ** Number(p) * second ** Number(q)) / (kind === "A" ? first : second),
    );
  for (const name of ["A_DMAX", "B_DMAX"]) header.cards.delete(name);
}

/** `order` lists the axes that remain, by their old numbers. */
function renumber(header: Header, order: number[]): void {
  const moved = (axis: string): number | string => order.indexOf(Number(axis)) + 1 || "?";
  const { attributes } = header;
  header.cards.clear();
  for (const attribute of attributes) {
    const name = attribute.name
      .replace(OF_AXIS, (_, kind, i, letter) => `${kind}${moved(i)}${letter}`)
      .replace(OF_MATRIX, (_, kind, i, j, letter) => `${kind}${moved(i)}_${moved(j)}${letter}`)
      .replace(OF_PROJECTION, (_, kind, i, rest) => `${kind}${moved(i)}${rest}`);
    if (!name.includes("?")) header.cards.set(name, { ...attribute, name });
  }
}

/** An axis can go if its place is written as a scalar, and no other axis depends on it. */
function isSeparate(header: Header, axis: number, hasCoordinate: boolean): boolean {
  const type = textOf(header, `CTYPE${axis}`);
  const mixes = ([name, , i, j]: string[]): boolean =>
    i !== j && [i, j].includes(String(axis)) && numberOf(header, name) !== 0;
  const stated = header
    .matching(OF_AXIS)
    .some(([, kind, i]) => kind !== "NAXIS" && kind !== "CRPIX" && Number(i) === axis);
  const celestial = /^(RA|DEC|\w(LON|LAT)|\w\w(LN|LT))-/.test(type ?? "");
  return (hasCoordinate || !stated) && !celestial && !header.matching(OF_MATRIX).some(mixes);
}

/** FITS counts axes from the fastest. One that is dropped moves past the last, where it is one pixel long. */
function cutHeader(header: Header, piece: Piece, field: Field, layout: WcsHeader): void {
  const numbered = header.matching(OF_AXIS);
  const letters = new Set(numbered.filter(([, kind]) => kind !== "NAXIS").map(([, , , letter]) => letter));
  const count = Math.max(layout.axes.length, ...numbered.map(([, , axis]) => Number(axis)));
  const axes = Array.from({ length: count }, (_, i) => ({ axis: i + 1, dim: layout.dimOf(i + 1) ?? -1 }));
  const stored = axes.filter(({ dim }) => dim >= 0);
  const kept = stored.filter(({ dim }) => !piece.picks[dim].dropped);
  const gone = stored.filter(({ axis, dim }) => isSeparate(header, axis, field.dims[dim].coordinate !== undefined));
  const order = [...kept, ...axes.filter((one) => !kept.includes(one) && !gone.includes(one))].map(({ axis }) => axis);
  for (const { axis, dim } of stored.filter((one) => isCutAlong(piece, one.dim))) {
    const { start, step, count: size } = piece.picks[dim];
    for (const letter of letters) moveAxis(header, letter, axis, start, step);
    if (numberOf(header, `NAXIS${axis}`) === piece.sizes[dim]) header.setCount(`NAXIS${axis}`, size);
  }
  rescaleSip(
    header,
    axes.map(({ dim }) => piece.picks[dim]?.step ?? 1),
  );
  if (kept.length === stored.length) return;
  renumber(header, order);
  for (const [name, kind, axis] of header.matching(OF_AXIS))
    if (kind === "NAXIS" && Number(axis) > kept.length) header.cards.delete(name);
  if (header.cards.has("NAXIS")) header.setCount("NAXIS", kept.length);
  for (const letter of letters)
    if (order.length > kept.length || header.cards.has(`WCSAXES${letter}`))
      header.setCount(`WCSAXES${letter}`, order.length);
}

/** Puts the keywords on the piece itself, true of its slice. False if it has no WCS, or loses it. */
export function restateWcs({ source, plan }: Pieces, piece: Piece, field: Field): boolean {
  if (!piece.stored) return false;
  const neighbours = neighboursOf(source, piece.stored, piece.sizes);
  const { attributes } = fitsKeywords(neighbours);
  const header = new Header(attributes);
  const bearsKeywords = piece.out.attributes.some(({ name }) => OF_AXIS.test(name.trim().toUpperCase()));
  const types = header.matching(OF_AXIS).filter(([, kind]) => kind === "CTYPE").length;
  // A group's keywords are not about a list that lies beside its image.
  if (!header.matching(OF_AXIS).length || (!bearsKeywords && piece.sizes.length < Math.min(2, Math.max(1, types))))
    return false;
  if (plan.surrounded) return true;
  if (isCut(piece)) {
    const unfollowable = attributes.find(({ name }) => UNFOLLOWABLE.test(name));
    if (unfollowable)
      throw new DataError(
        `${piece.origin} cannot be cut: the distortion that ${unfollowable.name} states would not follow`,
      );
    piece.out.attributes = withCardsParted(piece.out.attributes);
    cutHeader(header, piece, field, new WcsHeader(neighbours));
  }
  // SIP is tied to the first two axes.
  const losesSip = header.matching(OF_SIP).length > 0 && piece.picks.slice(-2).some(({ dropped }) => dropped);
  removeAttributes(piece.out, WCS_KEYWORD);
  const kept = header.attributes.filter(({ name }) => !losesSip || !PIXEL_KEYWORD.test(name));
  piece.out.attributes = [...piece.out.attributes, ...kept];
  return !losesSip;
}
