import type { Command } from "commander";
import { UsageError } from "../model/errors.ts";
import { parseView } from "../plot/view.ts";
import { OBSERVER_SETTINGS, observerOf } from "../plot/views/sphere/settings.ts";
import { skyAtlas } from "../reader/requests/atlas.ts";
import { namedPlaces } from "../sphere/atlas.ts";
import { findTarget } from "../sphere/bodies.ts";
import { isoSecond, nextPassage, SEARCHED_DAYS, stayingText } from "../sphere/rise-set.ts";
import { settingsIn, usesOf, withViewOptions } from "./view-options.ts";

async function riseSet(name: string, { json }: { json?: boolean }, command: Command): Promise<void> {
  const view = parseView(settingsIn(usesOf(command)));
  if (!view.location) throw new UsageError("give the observer's --location, as LAT,LON");
  const target = findTarget(name, view.world, namedPlaces(skyAtlas()));
  const passage = nextPassage(target, observerOf(view), view);
  const [rise, set, culmination] = [passage.rise, passage.set, passage.culmination?.time].map((time) =>
    time === undefined ? null : isoSecond(time),
  );
  const altitude = passage.culmination ? Number(passage.culmination.altitude.toFixed(2)) : null;
  const note = stayingText(target, passage, view);
  const none = `none within ${SEARCHED_DAYS} local days`;
  const lines = json
    ? [JSON.stringify({ body: target.name, rise, set, culmination, altitude, note })]
    : [
        `rise         ${rise ?? none}`,
        `culmination  ${culmination ? `${culmination} at ${altitude}°` : none}`,
        `set          ${set ?? none}`,
        ...(note ? [note] : []),
      ];
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function addRiseSetCommand(program: Command): void {
  const command = program
    .command("rise-set")
    .description("print when a body next rises, culminates and sets, in UTC")
    .argument("<body>", "the Sun, the Moon, a planet, a bright star, a constellation or a Messier object")
    .option("--json", "one JSON object");
  withViewOptions(command, OBSERVER_SETTINGS).action(riseSet);
}
