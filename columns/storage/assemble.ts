import {
  type Bitfield,
  clearBit,
  copyBits,
  createBitfield,
  pickBits,
  setBit,
} from "../../internal/bitfield.ts";
import { cached } from "../../internal/cached.ts";
import type { NumberArray } from "../../internal/lanes.ts";
import { Mask } from "../../internal/mask.ts";
import { type Cell, isListCell, type Scalar } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { Block } from "./block.ts";
import { Encoding } from "../encodings/encoding.ts";
import { encodingOfNumbers, Offsets } from "../encodings/offsets.ts";
import { isNumeric, type Values } from "../encodings/values.ts";
import { fitsLaneOf } from "../vectors/narrow.ts";
import { writeNumbers } from "../vectors/widen.ts";
import type { Layout, Storage, Stretch } from "./layout.ts";

/** Consecutive cells of a block or an array. */
export interface Piece {
  readonly source: Block | readonly Cell[];
  readonly start: number;
  readonly count: number;
}

/** Copies `pieces`, `length` rows in all, into a new uncompressed block. */
export function assemble(layout: Layout, pieces: readonly Piece[], length: number): Block {
  const starts = layout.shape === "tuple" ? new Uint32Array(length + 1) : undefined;
  let nulls: Bitfield | undefined;
  let row = 0;

  const takeFromBlock = (block: Block, start: number, count: number): Stretch => {
    if (block.nulls) copyBits(block.nulls, start, nulls ??= createBitfield(length), row, count);
    const from = block.startOf(start);
    const to = block.startOf(start + count);
    for (let i = 1; starts && i <= count; i++) {
      starts[row + i] = starts[row] + block.startOf(start + i) - from;
    }
    row += count;
    return { source: block.data, from, to };
  };

  const takeFromCells = (cells: readonly Cell[], start: number, count: number): Stretch => {
    const flat: Scalar[] = [];
    for (let i = 0; i < count; i++, row++) {
      const cell = cells[start + i];
      if (cell === null) setBit(nulls ??= createBitfield(length), row);
      if (isListCell(cell)) {
        for (const element of cell) flat.push(element);
      } else if (!starts) {
        for (let j = 0; j < layout.width; j++) flat.push(cell ?? layout.storage.blank);
      }
      if (starts) starts[row + 1] = starts[row - i] + flat.length;
    }
    return { source: flat, from: 0, to: flat.length };
  };

  const stretches = pieces.map((piece) =>
    piece.source instanceof Block
      ? takeFromBlock(piece.source, piece.start, piece.count)
      : takeFromCells(piece.source, piece.start, piece.count)
  );
  const data = stitch(layout.storage, stretches, nullScalars(layout, nulls));
  return new Block(layout, length, data, nulls, starts);
}

/** The null rows, where they are also the positions of the scalars that don't matter. */
function nullScalars(layout: Layout, nulls?: Bitfield): Bitfield | undefined {
  return layout.shape === "single" ? nulls : undefined;
}

function stitch(storage: Storage, stretches: readonly Stretch[], nulls?: Bitfield): Encoding {
  const stitched = storage.stitch?.(stretches, nulls);
  if (stitched) return stitched;
  const decoded = new Map<Encoding, Values>();
  const parts = stretches.map(({ source, from, to }) => {
    if (!(source instanceof Encoding)) return source.slice(from, to);
    const values = cached(decoded, source, () => source.decode());
    return isNumeric(values) ? values.subarray(from, to) : values.slice(from, to);
  });
  return storage.join(parts, nulls);
}

/**
 * A block of stored numbers that fit the column, which is no tuple. It copies `numbers`, whose
 * null rows may hold anything (but 0 or 1 for booleans, and a code or 0 under a dictionary), and takes `nulls` over.
 */
export function blockOfNumbers(layout: Layout, numbers: NumberArray, nulls?: Bitfield): Block {
  const data = layout.storage.join([numbers], nullScalars(layout, nulls));
  return new Block(layout, numbers.length / layout.width, data, nulls);
}

export function blockOfCells(layout: Layout, cells: readonly Cell[]): Block {
  return assemble(layout, [{ source: cells, start: 0, count: cells.length }], cells.length);
}

/** A block of the rows at `offsets`, which may repeat and need not ascend. */
export function pick(block: Block, offsets: Uint16Array | Uint32Array): Block {
  const { layout, data } = block;
  const { length } = offsets;
  const nulls = block.nulls && pickBits(block.nulls, offsets);
  if (layout.shape === "single") return new Block(layout, length, data.pick(offsets), nulls);

  const starts = new Uint32Array(length + 1);
  for (let row = 0; row < length; row++) {
    starts[row + 1] = starts[row] + block.startOf(offsets[row] + 1) - block.startOf(offsets[row]);
  }
  const picked = withScratch((scratch) => {
    const positions = scratch.take(Uint32Array, starts[length]);
    for (let row = 0; row < length; row++) {
      const shift = block.startOf(offsets[row]) - starts[row];
      for (let i = starts[row]; i < starts[row + 1]; i++) positions[i] = i + shift;
    }
    return data.pick(positions);
  });
  return new Block(layout, length, picked, nulls, block.starts && starts);
}

/** With `cells` in the rows at `offsets`, if the block and the cells are single numbers or null. */
export function overwrite(
  block: Block,
  offsets: Uint16Array,
  cells: readonly Cell[],
): Block | undefined {
  const { layout, length, data } = block;
  const vector = layout.shape === "single" && layout.storage.blank === 0 && data.vector();
  if (!vector || vector.form !== "numbers") return undefined;
  let nulls: Bitfield | undefined = block.nulls?.slice();
  for (let i = 0; nulls && i < offsets.length; i++) clearBit(nulls, offsets[i]);

  // A few cells that fit the lane spare widening the block and narrowing it again.
  const isLane = data.isIntegral && (data.array || data instanceof Offsets);
  if (isLane && 2 * cells.length < length && cells.every(fitsLaneOf(vector))) {
    const items = vector.items.slice();
    cells.forEach((cell, i) => items[offsets[i]] = (cell as number - vector.base) / vector.step);
    return new Block(layout, length, encodingOfNumbers({ ...vector, items }), nulls);
  }
  return withScratch((scratch) => {
    const doubles = scratch.take(Float64Array, length);
    writeNumbers(vector, doubles);
    for (let i = 0; i < offsets.length; i++) {
      const cell = cells[i];
      if (cell === null) {
        setBit(nulls ??= createBitfield(length), offsets[i]);
      } else if (typeof cell === "number") {
        doubles[offsets[i]] = cell;
      } else {
        return undefined;
      }
    }
    return blockOfNumbers(layout, doubles, nulls);
  });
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
