// Answering a question about an edited segment from the block that it was edited from.
import { clearBit, copyBits, hasBit } from "../internal/bitfield.ts";
import { Mask } from "../internal/mask.ts";
import type { Cell } from "../internal/scalars.ts";
import type { Piece } from "./assemble.ts";
import { Block } from "./block.ts";

const MAX_LOOSE_CELLS = 64;

/** A segment that is one block but for a few cells. */
export class Patchwork {
  readonly base: Block;
  /** The cells that are not from the base, and their rows. */
  readonly cells: Cell[] = [];
  readonly #rows: number[] = [];
  readonly #pieces: readonly Piece[];
  readonly #length: number;
  /** Whether every row of the base is where it was, as after updates. */
  readonly #isAligned: boolean;

  private constructor(base: Block, pieces: readonly Piece[]) {
    let row = 0;
    let isAligned = true;
    for (const { source, start, count } of pieces) {
      if (source instanceof Block) isAligned &&= start === row;
      for (let i = 0; !(source instanceof Block) && i < count; i++) {
        this.cells.push(source[start + i]);
        this.#rows.push(row + i);
      }
      row += count;
    }
    this.base = base;
    this.#pieces = pieces;
    this.#length = row;
    this.#isAligned = isAligned && row === base.length;
  }

  static of(pieces: readonly Piece[]): Patchwork | undefined {
    const base = pieces.find(({ source }) => source instanceof Block)?.source as Block | undefined;
    if (!base || pieces.some(({ source }) => source !== base && source instanceof Block)) {
      return undefined;
    }
    const patchwork = new Patchwork(base, pieces);
    return patchwork.cells.length <= MAX_LOOSE_CELLS ? patchwork : undefined;
  }

  /** The rows that pass, given those of the base. It takes `hits` over, and leaves `count` wrong. */
  stitch(hits: Mask, passes: (cell: Cell) => unknown): Mask {
    const stitched = this.#isAligned ? hits : this.#moved(hits);
    const { words } = stitched;
    for (let i = 0; i < this.cells.length; i++) {
      const row = this.#rows[i];
      words[row >>> 5] = words[row >>> 5] & ~(1 << row) | (passes(this.cells[i]) ? 1 << row : 0);
    }
    return stitched;
  }

  /**
   * The sum and the number of the selected non-null rows of an integer column, where the order of
   * adding does not show. Undefined if rows have moved.
   */
  total(mask: Mask): { sum: number; count: number } | undefined {
    if (!this.#isAligned) return undefined;
    const ofBase = mask.copy();
    let sum = 0;
    let count = 0;
    this.#rows.forEach((row, i) => {
      if (!hasBit(ofBase.words, row)) return;
      clearBit(ofBase.words, row);
      ofBase.count--;
      if (this.cells[i] === null) return;
      sum += this.cells[i] as number;
      count++;
    });
    sum += this.base.sum(ofBase);
    count += ofBase.count;
    ofBase.release();
    return { sum, count };
  }

  #moved(hits: Mask): Mask {
    const moved = Mask.none(this.#length);
    let row = 0;
    for (const { source, start, count } of this.#pieces) {
      if (source === this.base) copyBits(hits.words, start, moved.words, row, count);
      row += count;
    }
    hits.release();
    return moved;
  }
}
