// Answering a question about an edited segment from the block that it was edited from.
import { clearBit, copyBits, setBit } from "../../internal/bitfield.ts";
import { Mask } from "../../internal/mask.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { Piece } from "./assemble.ts";
import { Block } from "./block.ts";

const MAX_LOOSE_CELLS = 64;

/** A segment that is one block but for a few cells. */
export interface Patchwork {
  readonly base: Block;
  /** The cells that are not from the base. */
  readonly cells: readonly (readonly [row: number, cell: Cell])[];
  /** Whether every row of the base is where it was, as after updates. */
  readonly isAligned: boolean;
  /** The rows that pass, given those of the base. It takes `hits` over, and leaves `count` wrong. */
  stitch(hits: Mask, passes: (cell: Cell) => unknown): Mask;
}

export function patchworkOf(pieces: readonly Piece[]): Patchwork | undefined {
  const cells: [number, Cell][] = [];
  let base: Block | undefined;
  let length = 0;
  let isAligned = true;
  for (const piece of pieces) {
    if (piece.source instanceof Block) {
      base ??= piece.source;
      if (piece.source !== base) return undefined;
      isAligned &&= piece.start === length;
    } else {
      for (let i = 0; i < piece.count; i++) cells.push([length + i, piece.source[piece.start + i]]);
    }
    length += piece.count;
  }
  if (!base || cells.length > MAX_LOOSE_CELLS) return undefined;
  isAligned &&= length === base.length;

  const moved = (hits: Mask): Mask => {
    const mask = Mask.none(length);
    let row = 0;
    for (const piece of pieces) {
      if (piece.source === base) copyBits(hits.words, piece.start, mask.words, row, piece.count);
      row += piece.count;
    }
    hits.release();
    return mask;
  };
  return {
    base,
    cells,
    isAligned,
    stitch(hits, passes) {
      if (!isAligned) hits = moved(hits);
      for (const [row, cell] of cells) {
        if (passes(cell)) setBit(hits.words, row);
        else clearBit(hits.words, row);
      }
      return hits;
    },
  };
}
