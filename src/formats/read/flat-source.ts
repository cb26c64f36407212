import { childPath, ROOT } from "../../model/path.ts";
import type { Scratch } from "../../model/scratch.ts";
import { checkSelection, countsOf, product, type Selection } from "../../model/selection.ts";
import {
  type Dataset,
  type Entry,
  type FileSummary,
  type Group,
  type NodeInfo,
  noSuchNode,
  type TextForm,
} from "../../model/source.ts";
import type { Values } from "../../model/values.ts";
import type { DirectOptions, LocalFile } from "./local-file.ts";
import { MAX_PLAIN_ELEMENTS } from "./read-pieces.ts";

export interface FlatVariable {
  info: Omit<Dataset, "kind" | "path">;
  read(selection: Selection, texts?: TextForm, scratch?: Scratch): Values;
  /** Undefined where other threads would not help. */
  readDirectly(selection: Selection, options: DirectOptions): Promise<Values> | undefined;
}

/** A file that is one group of variables: classic NetCDF and CDF. */
export class FlatSource implements LocalFile {
  private readonly variables = new Map<string, FlatVariable>();
  /** Old CDF files pad names with blanks, which users do not type. */
  private readonly paddedPaths = new Map<string, string>();

  constructor(
    readonly summary: FileSummary,
    private readonly root: Pick<Group, "attributes" | "dimensions">,
    variables: FlatVariable[],
    readonly close: () => void,
  ) {
    for (const variable of variables) {
      // A slash in a name would read as a group, so the path has a division slash in its place.
      let path = childPath(ROOT, variable.info.name.replaceAll("/", "∕") || "_");
      while (this.variables.has(path)) path += "_";
      this.variables.set(path, variable);
      this.paddedPaths.set(path.trimEnd(), path);
    }
  }

  children(path: string): string[] {
    return path === ROOT ? [...this.variables.keys()] : [];
  }

  entry(path: string): Entry | undefined {
    if (path === ROOT) return { kind: "group", path, name: "" };
    const stored = this.variables.has(path) ? path : this.paddedPaths.get(path.trimEnd());
    if (stored === undefined) return undefined;
    const { name, shape, type } = this.variable(stored).info;
    return { kind: "dataset", path: stored, name, shape, type };
  }

  describe(path: string): NodeInfo {
    if (path === ROOT) return { kind: "group", path, name: "", ...this.root };
    const stored = this.entry(path)?.path ?? path;
    return { kind: "dataset", path: stored, ...this.variable(stored).info };
  }

  read(path: string, selection: Selection, _member?: readonly number[], texts?: TextForm, scratch?: Scratch): Values {
    const variable = this.variable(path);
    checkSelection(selection, variable.info.shape ?? []);
    return variable.read(selection, texts, scratch);
  }

  readDirectly(path: string, selection: Selection, options: DirectOptions): Promise<Values> | undefined {
    const variable = this.variable(path);
    checkSelection(selection, variable.info.shape ?? []);
    return product(countsOf(selection)) <= MAX_PLAIN_ELEMENTS ? variable.readDirectly(selection, options) : undefined;
  }

  private variable(path: string): FlatVariable {
    const variable = this.variables.get(path);
    if (!variable) throw noSuchNode(path);
    return variable;
  }
}
