import { keepAccepted } from "../columns/accept.ts";
import { Block } from "../columns/block.ts";
import type { Field } from "../columns/field.ts";
import type { Segment } from "../columns/segment.ts";
import { type Bitfield, copyBits, createBitfield, setBit, wordsFor } from "../internal/bitfield.ts";
import { Mask } from "../internal/mask.ts";
import { typedArrayBytes } from "../internal/memory.ts";

/**
 * The bitmaps behind `defineFilter`. They hang on blocks, which never change, so writes, copies
 * and rollbacks need not know of them.
 */
export class NamedFilter {
  readonly column: string;
  readonly #predicate: (value: unknown) => unknown;

  readonly #bitmaps = new WeakMap<Block | Segment, Bitfield>();

  constructor(column: string, predicate: (value: unknown) => unknown) {
    this.column = column;
    this.#predicate = predicate;
  }

  byteLength(segment: Segment): number {
    return typedArrayBytes(this.known(segment));
  }

  /** The bitmap, if that takes no call of the predicate. */
  known(segment: Segment): Bitfield | undefined {
    return this.#bitmaps.get(segment.isSettled ? segment.block : segment) ??
      this.#bitmaps.get(segment);
  }

  /** Works the bitmap out. After a small write, only the new rows need the predicate. */
  build(field: Field, segment: Segment): Bitfield {
    if (segment.isSettled) return this.#ofBlock(field, segment.block);
    const bitmap = createBitfield(segment.length);
    let row = 0;
    for (const { source, start, count } of segment.pieces) {
      if (source instanceof Block) {
        copyBits(this.#ofBlock(field, source), start, bitmap, row, count);
      }
      for (let i = 0; !(source instanceof Block) && i < count; i++) {
        if (this.#predicate(field.read(source[start + i]))) setBit(bitmap, row + i);
      }
      row += count;
    }
    this.#bitmaps.set(segment, bitmap);
    return bitmap;
  }

  #ofBlock(field: Field, block: Block): Bitfield {
    let bitmap = this.#bitmaps.get(block);
    if (bitmap) return bitmap;
    const mask = Mask.all(block.length);
    keepAccepted(field, block, this.#predicate, mask);
    this.#bitmaps.set(block, bitmap = mask.words.slice(0, wordsFor(block.length)));
    mask.release();
    return bitmap;
  }
}
