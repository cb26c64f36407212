// In a table of a ragged array's samples, what says which feature each row is of.

import { openNumbers } from "../compute/open.ts";
import { idsOf } from "../conventions/features/feature-type.ts";
import { neighboursOf, openVariable } from "../conventions/open.ts";
import { rowData } from "../conventions/variable/picked-data.ts";
import type { Pick } from "../model/address.ts";
import type { Datum } from "../model/datum.ts";
import { type Field, ownersBy } from "../model/field.ts";
import { mapInTurn } from "../model/in-turn.ts";
import { baseName } from "../model/path.ts";
import { pickedReader } from "../model/read-picks.ts";
import { type Selection, whole } from "../model/selection.ts";
import { describeDataset, type Source } from "../model/source.ts";

interface FeatureColumn {
  names: string[];
  origin: string;
  cells(selection: Selection): Promise<Datum[][]>;
}

function profilesCountedBy(source: Source, path: string): { name: string; labels?: string } {
  const counts = describeDataset(source, path);
  const { step } = idsOf(neighboursOf(source, counts));
  return { name: "profile", labels: step?.dims[0]?.name === counts.dims[0].name ? step?.path : undefined };
}

/** The name of each row's feature, else its index; and for profiles at stations or on tracks, the profile's too. */
export async function featureColumns(source: Source, { regrouped }: Field, samples: Pick): Promise<FeatureColumn[]> {
  if (regrouped?.recipe?.by !== "ragged") return [];
  const { links } = regrouped.recipe;
  return mapInTurn(links, async ({ path, instances }, tier) => {
    const { name, labels } = tier === links.length - 1 ? regrouped.dims[0] : profilesCountedBy(source, path);
    const owners = await openNumbers({ source }, ownersBy(links.slice(0, tier + 1)), false);
    const read = pickedReader((selection) => owners.numbers(selection), [samples]);
    const texts = labels && (await rowData(await openVariable(source, { path: labels }), [whole(instances)]));
    const cell = (owner: number): Datum => (Number.isNaN(owner) ? null : texts ? texts[owner] : owner);
    return {
      names: [labels ? baseName(labels) : name],
      origin: labels ?? path,
      cells: async (selection) => Array.from((await read(selection)) as Float64Array, (owner) => [cell(owner)]),
    };
  });
}
