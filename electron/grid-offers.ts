// The page cannot name a path, so it gets each possible grid as a trial: a grant of the data file with that grid.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import { gridNeighbours } from "../src/launch/grid-neighbours.ts";
import type { Extents, FileTicket, GridTrial, Reply } from "../src/launch/messages.ts";
import {
  type RememberedGrid,
  recalled,
  runsAlong,
  withForgotten,
  withRemembered,
} from "../src/launch/remembered-grids.ts";
import type { SettingsFile } from "../src/launch/settings-file.ts";
import { DataError } from "../src/model/errors.ts";
import type { ReaderHost } from "./reader-host.ts";

export class GridOffers {
  /** They outlive their grants, which end as soon as the page has tried them. */
  private readonly offered = new Map<number, { file: number; grid: string }>();

  constructor(
    private readonly reader: ReaderHost,
    private readonly settings: SettingsFile,
  ) {}

  private get remembered(): RememberedGrid[] {
    return this.settings.values.grids ?? [];
  }

  trial(file: number, grid: string): GridTrial {
    const { path, as } = this.ticket(file);
    const id = this.reader.grantTrial({ path, as, grid });
    this.offered.set(id, { file, grid });
    return { id, name: basename(grid), path: grid };
  }

  pathOf(trial: number): string {
    const offer = this.offered.get(trial);
    if (!offer) throw new DataError("that grid file was not offered");
    return offer.grid;
  }

  recall(file: number, dims: Extents): Reply<"recallGrid"> {
    const entry = recalled(this.remembered, this.ticket(file).path, dims);
    return entry && { trial: this.trial(file, entry.grid), isThere: existsSync(entry.grid) };
  }

  /** The open files and their grids, grids that were chosen before, and the neighbours. */
  async candidates(file: number, dims: Extents, thorough: boolean): Promise<GridTrial[]> {
    const { path, grid } = this.ticket(file);
    const open = this.reader.tickets.flatMap((ticket) => [ticket.grid ?? [], ticket.path].flat());
    const earlier = this.remembered.filter((entry) => runsAlong(entry, dims) && !entry.stamps.length);
    const all = new Set([...open, ...(await gridNeighbours(path, thorough)), ...earlier.map((entry) => entry.grid)]);
    return [...all].filter((other) => other !== path && other !== grid).map((other) => this.trial(file, other));
  }

  /** With `dims`, the choice is remembered. */
  use(trial: number, dims: Extents | undefined): FileTicket {
    const grid = this.pathOf(trial);
    const { id, path } = this.ticket(this.offered.get(trial)?.file);
    if (dims?.length) this.settings.update({ grids: withRemembered(this.remembered, path, dims, grid) });
    return this.reader.setGrid(id, grid);
  }

  /** Forgets the file's grid, or that of a trial, and leaves the file without one. */
  remove(file: number, trial: number | undefined): FileTicket {
    const { path, grid } = this.ticket(file);
    const forgotten = trial === undefined ? grid : this.pathOf(trial);
    if (forgotten) this.settings.update({ grids: withForgotten(this.remembered, path, forgotten) });
    return this.reader.setGrid(file, undefined);
  }

  close(file: number): void {
    for (const [id, offer] of this.offered) if (offer.file === file) this.offered.delete(id);
  }

  ticket(file: number | undefined): FileTicket {
    const ticket = this.reader.tickets.find(({ id }) => id === file);
    if (!ticket) throw new DataError("the file is not open");
    return ticket;
  }
}
