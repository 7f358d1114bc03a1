import {
  type Bitfield,
  bitfieldOf,
  clearBit,
  copyBits,
  createBitfield,
  setBit,
} from "../../internal/bitfield.ts";
import { cached } from "../../internal/cached.ts";
import { Mask } from "../../internal/mask.ts";
import { type Cell, isListCell, listOf, type Scalar } from "../../internal/scalars.ts";
import { Block } from "./block.ts";
import { isNumeric, peekAt, type Values } from "../encodings/values.ts";
import type { Layout } from "./layout.ts";

/** Consecutive cells of a block or an array. */
export interface Piece {
  readonly source: Block | readonly Cell[];
  readonly start: number;
  readonly count: number;
}

/** Copies `pieces`, `length` rows in all, into a new uncompressed block. */
export function assemble(layout: Layout, pieces: readonly Piece[], length: number): Block {
  const decoded = new Map<Block, Values>();
  const starts = layout.shape === "tuple" ? new Uint32Array(length + 1) : undefined;
  let nulls: Bitfield | undefined;
  let row = 0;

  const takeFromBlock = (block: Block, start: number, count: number): Values => {
    if (block.nulls) copyBits(block.nulls, start, nulls ??= createBitfield(length), row, count);
    const from = block.startOf(start);
    const to = block.startOf(start + count);
    for (let i = 1; starts && i <= count; i++) {
      starts[row + i] = starts[row] + block.startOf(start + i) - from;
    }
    row += count;
    const values = cached(decoded, block, () => block.data.decode());
    return isNumeric(values) ? values.subarray(from, to) : values.slice(from, to);
  };

  const takeFromCells = (cells: readonly Cell[], start: number, count: number): Values => {
    const flat: Scalar[] = [];
    for (let i = 0; i < count; i++, row++) {
      const cell = cells[start + i];
      if (cell === null) setBit(nulls ??= createBitfield(length), row);
      if (isListCell(cell)) {
        for (const element of cell) flat.push(element);
      } else if (!starts) {
        flat.push(cell ?? layout.storage.blank);
      }
      if (starts) starts[row + 1] = starts[row - i] + flat.length;
    }
    return flat;
  };

  const parts = pieces.map((piece) =>
    piece.source instanceof Block
      ? takeFromBlock(piece.source, piece.start, piece.count)
      : takeFromCells(piece.source, piece.start, piece.count)
  );
  return new Block(layout, length, layout.storage.join(parts), nulls, starts);
}

export function blockOfCells(layout: Layout, cells: readonly Cell[]): Block {
  return assemble(layout, [{ source: cells, start: 0, count: cells.length }], cells.length);
}

/** A block of the rows at `offsets`. */
export function pick(block: Block, offsets: Uint16Array): Block {
  if (block.layout.shape !== "single") {
    return blockOfCells(
      block.layout,
      listOf(offsets.length, (i) => block.get(offsets[i])),
    );
  }
  const values = block.layout.storage.join([peekAt(block.data.decode(), offsets)]);
  return new Block(
    block.layout,
    offsets.length,
    values,
    block.nulls && bitfieldOf(offsets.length, (i) => block.isNull(offsets[i])),
  );
}

/** A block without the rows at `offsets`. */
export function omit(block: Block, offsets: Uint16Array): Block {
  const kept = Mask.of(block.length);
  for (let i = 0; i < offsets.length; i++) clearBit(kept.words, offsets[i]);
  kept.count -= offsets.length;
  const picked = pick(block, kept.offsets());
  kept.release();
  return picked;
}
