import type { Block } from "../../columns/storage/block.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import type { Offsets } from "../../internal/kernels/vectors/kernels.ts";
import type { Mask } from "../../internal/mask.ts";
import { pickItems } from "../../internal/pick.ts";
import type { Workspace } from "../../internal/workspace.ts";

/** One column of a batch: some rows of a block. */
export interface Strip {
  readonly block: Block;
  readonly offsets: Offsets;
  readonly length: number;
}

/** Rows of one slab that an operator takes at once, a slab's worth at most. A row may repeat. */
export interface Batch {
  readonly workspace: Workspace;
  readonly slab: Slab;
  /** The position of the slab's first row in its frame. */
  readonly start: number;
  readonly offsets: Offsets;
  readonly length: number;
  /** For the tuple columns that were unnested, the element that each row stands for. */
  readonly elements?: ReadonlyMap<number, Strip>;
  /** Once the rows are grouped, where each one's state lies. */
  readonly slots?: Int32Array;
}

export interface GroupedBatch extends Batch {
  readonly slots: Int32Array;
  /** All slots are below this. It never falls from one batch to the next. */
  readonly capacity: number;
}

/** The selected rows of a block, less the null ones, which it drops from `mask`. */
export function stripOfValues(block: Block, mask: Mask): Strip {
  block.dropNulls(mask);
  return { block, offsets: offsetsIn(mask), length: mask.count };
}

function offsetsIn(mask: Mask): Offsets {
  return mask.isFull ? undefined : mask.offsets();
}

/** The selected rows. The batch is valid until the mask changes. */
export function batchOf(workspace: Workspace, slab: Slab, start: number, mask: Mask): Batch {
  return { workspace, slab, start, offsets: offsetsIn(mask), length: mask.count };
}

export function stripOf({ slab, offsets, length }: Batch, column: number): Strip {
  return { block: slab.segments[column].block, offsets, length };
}

/** What the rows are grouped by: for a tuple, its elements. */
export function keyStripOf(batch: Batch, column: number): Strip {
  return batch.elements?.get(column) ?? stripOf(batch, column);
}

/** The offsets of the rows at `positions`, which may be `positions` itself. */
export function offsetsAt(offsets: Offsets, positions: Uint16Array): Uint16Array {
  return offsets ? pickItems(offsets, positions) : positions;
}

export function elementsAt(batch: Batch, positions: Uint16Array): Map<number, Strip> {
  const elements = new Map<number, Strip>();
  for (const [column, { block, offsets }] of batch.elements ?? []) {
    elements.set(column, {
      block,
      offsets: offsetsAt(offsets, positions),
      length: positions.length,
    });
  }
  return elements;
}
