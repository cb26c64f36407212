// Finds the FITS header that speaks of a dataset: an attribute for each keyword, or all its cards in one.

import { attribute, numberAttribute, textAttribute } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { ancestorsOf } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import { beforeNul } from "../../model/text.ts";
import { listOf } from "../../model/values.ts";
import type { Neighbours } from "../core/neighbours.ts";

const CARD_LENGTH = 80;
const TELLING_CARD = /(CTYPE1|AMDX1|NSIDE) *= /;
const CARD = /^([A-Z\d_-]{1,8}) *= *('(?:[^']|'')*'|[^/]*)/;
/** The IDIA schema keeps turned and shrunken copies of a cube, and its statistics, under the cube's header. */
const DERIVED_ARRAY = /\/(SwizzledData|PermutedData|MipMaps|Statistics)\//;
/** A primary header may give these for all its extensions. */
const SHARED_KEYWORD = /^(RADESYS|RADECSYS|EQUINOX|EPOCH|SPECSYS|RESTFRE?Q|RESTWAV|VELREF|(DATE|MJD)[-_]OBS)$/;

/** Whether an attribute holds a whole header, as one text or as a list of cards. */
const holdsCards = ({ name, type, values }: Attribute): boolean =>
  type.class === "string" &&
  !/^(history|comment)/i.test(name) &&
  listOf(values).some((text) => TELLING_CARD.test(String(text)));

/** Without the quotes, the padding and the comment of a card. */
export function cardValue(text: string): string {
  const quoted = /^\s*b?'((?:[^']|'')*)'/.exec(text)?.[1];
  return (quoted?.replaceAll("''", "'") ?? beforeNul(text).replace(/\s+\/(\s.*)?$/, "")).trim();
}

/** Fortran writes D for an exponent. */
export const cardNumber = (value: string): number => Number(value.replace(/(?<=[\d.])D(?=[+-]?\d)/i, "E"));

function cardsIn({ values }: Attribute): Attribute[] {
  const lines = listOf(values).flatMap((text) => String(text).split(/\r?\n/));
  const cards = lines.flatMap((line) => line.match(new RegExp(`.{1,${CARD_LENGTH}}`, "g")) ?? []);
  return cards.flatMap((card): Attribute[] => {
    const [, name, written] = CARD.exec(card) ?? [];
    if (!name || !written.trim()) return [];
    const number = cardNumber(written);
    return [Number.isNaN(number) ? textAttribute(name, cardValue(written)) : numberAttribute(name, number)];
  });
}

/** With an attribute for each card in place of a whole header. Of two with one name, one that is no card wins. */
export function withCardsParted(attributes: Attribute[]): Attribute[] {
  const plain = attributes.filter((found) => !holdsCards(found));
  const cards = new Map(
    attributes
      .filter(holdsCards)
      .flatMap(cardsIn)
      .map((card) => [card.name, card]),
  );
  for (const { name } of plain) cards.delete(name.trim().toUpperCase());
  return [...plain, ...cards.values()];
}

/** Beside keywords of their own, cards are more likely the header of an earlier stage. */
function keywordsOf(attributes: Attribute[]): Attribute[] {
  const keywords = attribute({ attributes }, "CTYPE1", "NSIDE") ? attributes : withCardsParted(attributes);
  return keywords.map((keyword) => ({ ...keyword, name: keyword.name.trim().toUpperCase() }));
}

const isWholeWcs = (attributes: Attribute[]): boolean =>
  ["CTYPE1", "CRVAL1", "CRPIX1"].every((name) => attribute({ attributes }, name));

/** In upper case, the nearest first. The rest of a header farther up is not mixed into a WCS that is whole. */
export function fitsKeywords({ source, dataset }: Neighbours): { attributes: Attribute[]; onDataset: Attribute[] } {
  const groups = DERIVED_ARRAY.test(dataset.path) ? [] : ancestorsOf(dataset.path).reverse();
  const above = groups.map((path) => unlessFaulty(() => source.describe(path).attributes) ?? []);
  const levels = [dataset.attributes, ...above].map(keywordsOf);
  const whole = levels.findIndex(isWholeWcs);
  const attributes = levels.flatMap((keywords, level) =>
    whole < 0 || level <= whole ? keywords : keywords.filter(({ name }) => SHARED_KEYWORD.test(name)),
  );
  return { attributes, onDataset: levels[0] };
}
