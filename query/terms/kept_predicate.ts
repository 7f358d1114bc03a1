import { keepAccepted } from "../../columns/read/accept.ts";
import type { Block } from "../../columns/storage/block.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { type Bitfield, wordsFor } from "../../internal/bitfield.ts";
import { cached } from "../../internal/cached.ts";
import { Mask } from "../../internal/mask.ts";

/**
 * What `defineFilter` keeps. The bitmaps hang on blocks and segments, which never change, so writes,
 * copies and rollbacks need not know of them.
 */
export interface KeptPredicate {
  readonly column: string;
  readonly predicate: (value: unknown) => unknown;
  readonly bitmaps: WeakMap<Block | Segment, Bitfield>;
}

/** The rows of a segment that pass. After a small write, only the new rows need the predicate. */
export function bitmapFor(
  filter: KeptPredicate,
  field: Field,
  segment: Segment,
): Bitfield {
  return cached(filter.bitmaps, segment, () => {
    const patchwork = segment.scanAsPatchwork();
    const block = patchwork?.base ?? segment.block;
    const bitmap = cached(filter.bitmaps, block, () => {
      const mask = Mask.of(block.length);
      keepAccepted(field, block, filter.predicate, mask);
      return bitmapOf(mask);
    });
    if (!patchwork) return bitmap;
    const hits = Mask.none(block.length);
    hits.words.set(bitmap);
    return bitmapOf(patchwork.stitch(hits, (cell) => filter.predicate(field.read(cell))));
  });
}

function bitmapOf(mask: Mask): Bitfield {
  const bitmap = mask.words.slice(0, wordsFor(mask.length));
  mask.release();
  return bitmap;
}
