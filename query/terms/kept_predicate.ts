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
    // A base has rows that the table no longer has, so the predicate is never asked about one.
    const known = patchwork && filter.bitmaps.get(patchwork.base);
    if (!known) return bitmapOfBlock(filter, field, segment.block);
    const hits = Mask.none(patchwork.base.length);
    hits.words.set(known);
    return bitmapOf(patchwork.stitch(hits, (cell) => filter.predicate(field.read(cell))));
  });
}

function bitmapOfBlock(filter: KeptPredicate, field: Field, block: Block): Bitfield {
  return cached(filter.bitmaps, block, () => {
    const mask = Mask.of(block.length);
    keepAccepted(field, block, filter.predicate, mask);
    return bitmapOf(mask);
  });
}

function bitmapOf(mask: Mask): Bitfield {
  const bitmap = mask.words.slice(0, wordsFor(mask.length));
  mask.release();
  return bitmap;
}
