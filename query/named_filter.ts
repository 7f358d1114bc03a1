import { keepAccepted } from "../columns/accept.ts";
import type { Block } from "../columns/block.ts";
import type { Field } from "../columns/field.ts";
import type { Segment } from "../columns/segment.ts";
import { type Bitfield, wordsFor } from "../internal/bitfield.ts";
import { Mask } from "../internal/mask.ts";
import { typedArrayBytes } from "../internal/memory.ts";

/**
 * The bitmaps behind `defineFilter`. They hang on blocks and segments, which never change, so
 * writes, copies and rollbacks need not know of them.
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
    return this.#bitmaps.get(segment);
  }

  /** Works the bitmap out. After a small write, only the new rows need the predicate. */
  build(field: Field, segment: Segment): Bitfield {
    const { patchwork } = segment;
    let bitmap = this.#ofBlock(field, patchwork?.base ?? segment.block);
    if (patchwork) {
      const hits = Mask.none(patchwork.base.length);
      hits.or(bitmap);
      bitmap = bitmapOf(patchwork.stitch(hits, (cell) => this.#predicate(field.read(cell))));
    }
    this.#bitmaps.set(segment, bitmap);
    return bitmap;
  }

  #ofBlock(field: Field, block: Block): Bitfield {
    let bitmap = this.#bitmaps.get(block);
    if (bitmap) return bitmap;
    const mask = Mask.all(block.length);
    keepAccepted(field, block, this.#predicate, mask);
    this.#bitmaps.set(block, bitmap = bitmapOf(mask));
    return bitmap;
  }
}

function bitmapOf(mask: Mask): Bitfield {
  const bitmap = mask.words.slice(0, wordsFor(mask.length));
  mask.release();
  return bitmap;
}
