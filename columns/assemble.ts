import { type Bitfield, clearBit, copyBits, createBitfield, setBit } from "../internal/bitfield.ts";
import { type Cell, isListCell, type Scalar } from "../internal/scalars.ts";
import { Block } from "./block.ts";
import { stretchOf, type Values, valuesAt } from "./encodings/values.ts";
import { plainEncoding } from "./encodings/plain.ts";
import { Mask } from "../internal/mask.ts";
import type { Layout } from "./storage.ts";

/** Consecutive cells of a block or an array. */
export interface Piece {
  readonly source: Block | readonly Cell[];
  readonly start: number;
  readonly count: number;
}

/** Copies `pieces`, `length` rows in all, into a new uncompressed block. */
export function assemble(layout: Layout, pieces: readonly Piece[], length: number): Block {
  const parts: Values[] = [];
  const decoded = new Map<Block, Values>();
  const starts = layout.shape === "tuple" ? new Uint32Array(length + 1) : undefined;
  let nulls: Bitfield | undefined;
  let row = 0;
  let scalars = 0;

  const takeFromBlock = (block: Block, start: number, count: number): Values => {
    if (!decoded.has(block)) decoded.set(block, block.data.decode());
    if (block.nulls) copyBits(block.nulls, start, nulls ??= createBitfield(length), row, count);
    const first = block.startOf(start);
    for (let i = 1; starts && i <= count; i++) {
      starts[row + i] = scalars + block.startOf(start + i) - first;
    }
    return stretchOf(decoded.get(block)!, first, block.startOf(start + count));
  };

  const takeFromCells = (cells: readonly Cell[], start: number, count: number): Values => {
    const flat: Scalar[] = [];
    for (let i = 0; i < count; i++) {
      const cell = cells[start + i];
      if (cell === null) {
        setBit(nulls ??= createBitfield(length), row + i);
        if (!starts) flat.push(layout.storage.blank);
      } else if (isListCell(cell)) {
        for (const element of cell) flat.push(element);
      } else {
        flat.push(cell);
      }
      if (starts) starts[row + i + 1] = scalars + flat.length;
    }
    return flat;
  };

  for (const { source, start, count } of pieces) {
    const part = source instanceof Block
      ? takeFromBlock(source, start, count)
      : takeFromCells(source, start, count);
    parts.push(part);
    scalars += part.length;
    row += count;
  }
  const data = layout.storage.join(parts, scalars);
  return new Block(layout, length, data, nulls?.some(Boolean) ? nulls : undefined, starts);
}

export function blockOfCells(layout: Layout, cells: readonly Cell[]): Block {
  return assemble(layout, [{ source: cells, start: 0, count: cells.length }], cells.length);
}

function cellsOf(block: Block): Cell[] {
  const cells = new Array<Cell>(block.length);
  for (let row = 0; row < cells.length; row++) cells[row] = block.get(row);
  return cells;
}

/** A block of the rows at `offsets`. */
export function pick(block: Block, offsets: Uint16Array): Block {
  const { layout, data } = block;
  if (
    layout.shape === "single" && (data.array || offsets.length * CELLS_PER_STRETCH > block.length)
  ) {
    const nulls = block.nulls && createBitfield(offsets.length);
    for (let i = 0; nulls && i < offsets.length; i++) {
      if (block.isNull(offsets[i])) setBit(nulls, i);
    }
    const values = plainEncoding(valuesAt(data.decode(), offsets));
    return new Block(layout, offsets.length, values, nulls?.some(Boolean) ? nulls : undefined);
  }
  const cells = new Array<Cell>(offsets.length);
  for (let i = 0; i < cells.length; i++) cells[i] = block.get(offsets[i]);
  return blockOfCells(layout, cells);
}

/** Copying a stretch costs about as much as moving this many cells one by one. */
const CELLS_PER_STRETCH = 8;

/** A block with `cells` in the rows at `offsets`, which ascend. */
export function replace(block: Block, offsets: Uint16Array, cells: readonly Cell[]): Block {
  const { layout, length } = block;
  if (2 * offsets.length * CELLS_PER_STRETCH >= length) {
    const all = cellsOf(block);
    for (let i = 0; i < offsets.length; i++) all[offsets[i]] = cells[i];
    return blockOfCells(layout, all);
  }
  const pieces: Piece[] = [];
  for (let i = 0, start = 0; i <= offsets.length; start = offsets[i++] + 1) {
    pieces.push({ source: block, start, count: (offsets[i] ?? length) - start });
    if (i < offsets.length) pieces.push({ source: cells, start: i, count: 1 });
  }
  return assemble(layout, pieces, length);
}

/** A block without the rows at `offsets`. */
export function omit(block: Block, offsets: Uint16Array): Block {
  const kept = Mask.all(block.length);
  for (let i = 0; i < offsets.length; i++) clearBit(kept.words, offsets[i]);
  kept.count -= offsets.length;
  const picked = pick(block, kept.offsets());
  kept.release();
  return picked;
}
