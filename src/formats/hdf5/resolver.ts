import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { DataError, messageOf, unsupported } from "../../model/errors.ts";
import { childPath, ROOT, segmentsOf } from "../../model/path.ts";
import type { Link } from "../../model/source.ts";
import { InputFile } from "../io/input-file.ts";
import type { Engine } from "./engine.ts";
import { Hdf5File } from "./hdf5-file.ts";
import { shownName, storedName } from "./names.ts";

/** The limit of the HDF5 library itself. */
const MAX_LINKS = 16;

/** An object, under a name that leads through hard links only. */
export class Place {
  private cachedMembers: Map<string, Member> | undefined;

  constructor(
    readonly file: Hdf5File,
    readonly path: string,
    readonly address: number,
  ) {}

  /** By the name that is shown. */
  get members(): Map<string, Member> {
    if (this.cachedMembers) return this.cachedMembers;
    const members = new Map<string, Member>();
    for (const { name: bytes, address, link } of this.file.links(this.address)) {
      const stored = storedName(bytes);
      const place = address === undefined ? undefined : new Place(this.file, childPath(this.path, stored), address);
      if (place) this.file.names.meet(place.address, place.path, this.address);
      let name = shownName(stored);
      while (members.has(name)) name += "_";
      members.set(name, { group: this, place, link });
    }
    this.cachedMembers = members;
    return members;
  }
}

/** A name in a group. */
interface Member {
  group: Place;
  /** The object of a hard link. */
  place?: Place;
  link?: Link;
}

/** Follows soft and external links itself, so that it can say why one leads nowhere. */
export class Resolver {
  private readonly roots = new Map<string, Place>();

  constructor(private readonly engine: Engine) {}

  add(input: InputFile): Place {
    const file: Hdf5File = new Hdf5File(this.engine, input, (name) => this.rootOf(locateBeside(file.path, name)).file);
    const root = new Place(file, ROOT, file.superblock.root);
    this.roots.set(root.file.path, root);
    return root;
  }

  /** The object that `path` names from `start`, with every link followed. */
  find(start: Place, path: string, linksLeft = MAX_LINKS): Place | undefined {
    let place = path.startsWith("/") ? this.rootOf(start.file.path) : start;
    for (const name of segmentsOf(path).filter((segment) => segment !== ".")) {
      const member = place.members.get(name);
      if (!member) return undefined;
      place = this.follow(member, linksLeft);
    }
    return place;
  }

  follow({ link, group, place }: Member, linksLeft = MAX_LINKS): Place {
    if (place) return place;
    if (!link) throw unsupported("a link of a class that another program defined");
    if (linksLeft === 0) throw new DataError("the links form a loop");
    const start = link.file === undefined ? group : this.rootOf(locateBeside(group.file.path, link.file));
    const target = this.find(start, link.target, linksLeft - 1);
    if (!target) throw new DataError(`the link's target ${link.target} is not in ${link.file ?? "the file"}`);
    return target;
  }

  rootOf(path: string): Place {
    const known = this.roots.get(path);
    if (known) return known;
    let input: InputFile | undefined;
    try {
      input = new InputFile(path);
      return this.add(input);
    } catch (error) {
      input?.close();
      throw new DataError(`the external file ${basename(path)} cannot be opened: ${messageOf(error)}`);
    }
  }

  close(): void {
    for (const { file } of this.roots.values()) file.input.close();
    this.roots.clear();
  }
}

/** Files that were moved together keep stale absolute names of each other, so the bare name is tried too. */
function locateBeside(referrer: string, name: string): string {
  const candidates = [name, basename(name.replaceAll("\\", "/"))].map((path) => resolve(dirname(referrer), path));
  const found = candidates.find((path) => existsSync(path));
  if (!found) throw new DataError(`the external file ${name} is missing`);
  return found;
}
