import { isByValue, parseTerms } from "../../by-value/terms.ts";
import { describeField } from "../../conventions/field.ts";
import { gridOf } from "../../conventions/grid-file/grid.ts";
import { resolveAddress } from "../../conventions/variable/parts.ts";
import { type Address, type Choice, formatAddress, formatIndex } from "../../model/address.ts";
import { DataError } from "../../model/errors.ts";
import { coordinatesOf, type Field } from "../../model/field.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { findDataset, type Source } from "../../model/source.ts";
import { Chooser, type Seam } from "./chooser.ts";
import { type RolledDimension, rolledSource } from "./rolled.ts";

interface Chosen {
  /** With a `seam`, its index counts along the rolled longitudes. */
  choice: Choice;
  field: Field;
  seam?: Seam;
}

async function chosenAt(source: Source, { path, index }: Address): Promise<Chosen | undefined> {
  if (!isByValue(index)) return undefined;
  const terms = parseTerms(index);
  const field = await describeField(source, path);
  const chooser = new Chooser(source, field);
  await chooser.choose(terms);
  const choice = { index: formatIndex(chooser.picks, field.shape), chosen: Object.fromEntries(chooser.chosen) };
  return { choice, field, seam: chooser.seam };
}

const seamError = ({ term }: Seam, remedy: string): DataError =>
  new DataError(`${term} crosses the seam where the stored longitudes end, ${remedy}`);

/** Only stored coordinates, on a dimension that the file names, move with the values. */
function rolledDimension(source: Source, field: Field, seam: Seam): RolledDimension {
  const { dim, roll } = seam;
  const name = findDataset(source, field.dataset)?.dims[dim]?.name;
  const moves = coordinatesOf(field).every(
    ({ dims, path, index, recipe, edges, bounds }) =>
      !dims.includes(dim) ||
      (!index &&
        !recipe &&
        !edges &&
        [path, bounds ?? path].every((each) => findDataset(source, each)?.dims[dims.indexOf(dim)]?.name === name)),
  );
  if (!name || !moves || gridOf(source))
    throw seamError(seam, "and this grid cannot be joined there; ask for each side");
  return { ...roll, name, size: field.shape[dim] };
}

/** What an index by value stands for, in a picture. Undefined for any other address. */
export async function choiceAt(source: Source, address: Address): Promise<Choice | undefined> {
  const { choice, seam } = (await chosenAt(source, address)) ?? {};
  if (seam) throw seamError(seam, "which only read and convert can join; convert it first, or zoom a map to it");
  return choice;
}

/** As `resolveAddress`, with an index by value turned into a plain one. */
export async function indexedAddress(source: Source, text: string): Promise<Address> {
  const address = resolveAddress(source, text);
  const choice = await choiceAt(source, address);
  return choice ? { path: address.path, index: choice.index } : address;
}

/** For reading: a plain `index` into `source`, which is rolled for a range across the seam. `choice` is in stored indices. */
export async function readableAt(
  given: Source,
  address: Address,
): Promise<{ source: Source; index?: string; choice?: Choice }> {
  const chosen = await chosenAt(given, address);
  if (!chosen) return { source: given, index: address.index };
  const { choice, field, seam } = chosen;
  if (!seam) return { source: given, index: choice.index, choice };
  const stored = choice.index.split(",").with(seam.dim, seam.roll.stored).join();
  const source = rolledSource(given, rolledDimension(given, field, seam));
  return { source, index: choice.index, choice: { ...choice, index: stored } };
}

/** The same for addresses that go into one file. One that has no index by value stays as it was typed. */
export async function writableAt(given: Source, texts: string[]): Promise<{ source: Source; addresses: string[] }> {
  const all = await flatMapInTurn(texts, async (text) => {
    const chosen = isByValue(text) ? await chosenAt(given, resolveAddress(given, text)) : undefined;
    const roll = chosen?.seam && rolledDimension(given, chosen.field, chosen.seam);
    const plain = chosen ? formatAddress({ path: resolveAddress(given, text).path, index: chosen.choice.index }) : text;
    return [{ plain, seam: chosen?.seam, roll }];
  });
  const { seam, roll } = all.find((each) => each.roll) ?? {};
  if (seam && all.some((each) => JSON.stringify(each.roll) !== JSON.stringify(roll)))
    throw seamError(seam, "so every address must have the same range of the same longitudes");
  return { source: roll ? rolledSource(given, roll) : given, addresses: all.map(({ plain }) => plain) };
}
