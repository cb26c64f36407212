import { SLAB_ELEMENTS } from "../../model/pieces.ts";
import { type Selection, slabsWithin } from "../../model/selection.ts";
import type { Written } from "../../model/source.ts";
import type { ReadOut } from "./content.ts";
import { Digest } from "./digest.ts";

/** Notes what a writer takes from a dataset, for the new file to be compared with. */
export class Taken {
  readonly digest: Digest;
  readonly read: ReadOut;
  /** Set once the writer has learnt that it may leave chunks out. */
  private written: Written | undefined;
  private readonly blocks: Selection[] = [];

  constructor(shape: number[], given: ReadOut) {
    this.digest = new Digest(shape);
    this.read = async (block) => {
      const values = await given(block);
      this.digest.add(block, values);
      if (this.written) this.blocks.push(block);
      return values;
    };
    this.read.written = async () => {
      this.written = await given.written?.();
      return this.written;
    };
  }

  /** What to read back where that is not everything: all that was taken, and all that should have been. */
  async sparseBlocks(): Promise<Selection[] | undefined> {
    if (!this.written) return undefined;
    for (const part of [...this.written.parts, this.written.gap])
      for (const slab of slabsWithin(part, SLAB_ELEMENTS)) await this.read(slab);
    return this.blocks;
  }
}
