import { tuning } from "../../internal/limits.ts";
import { everyOffset } from "../../internal/mask.ts";
import { pickItems } from "../../internal/pick.ts";
import { type Cell, listOf } from "../../internal/scalars.ts";
import { assemble, blockOfCells, omit, overwrite, pick, type Piece } from "./assemble.ts";
import { Block } from "./block.ts";
import { Offsets } from "../encodings/offsets.ts";
import { isNumeric, type Values } from "../encodings/values.ts";
import type { NumberVector } from "../vectors/vector.ts";
import { type Omission, omitMore, patchworkWithout } from "./omission.ts";
import { type Patchwork, patchworkOf } from "./patchwork.ts";
import type { Layout } from "./layout.ts";

/** Pieces, or loose cells, that a segment may have before they are copied into a block. */
const MAX_LOOSE = 64;
/** Deleted rows may stay in memory until the next read while they are fewer than 1 in this many. */
const MAX_DEAD_SHARE = 8;
/** Cutting deleted rows out of this many answers costs about as much as one copy without them. */
const MAX_SCANS_AROUND_DEAD = 8;

/** Makes a block of the rows at `offsets`, or of all. */
type Maker = (offsets?: Uint16Array) => Block;

/**
 * The cells of one column in one slab. A segment never changes: a write makes a new one that lists
 * pieces of the old, and the copy into a {@linkcode Block} waits until a scan needs it or the list
 * grows long. So owners can share segments freely, and many small writes pay for one copy.
 */
export class Segment {
  readonly layout: Layout;
  readonly length: number;
  /** The cells, once they lie in one plain array without nulls. Never write to it. */
  array: Values | undefined = undefined;
  /** Whether `array` has numbers of more than 16 bits. */
  isWide = false;
  /** In place of `array`, where the cells have a base or a step. */
  scaled: NumberVector | undefined = undefined;
  #block: Block | undefined;
  #pieces: readonly Piece[] | undefined;
  #omission: Omission | undefined;
  #patchwork: Patchwork | undefined;
  #make: Maker | undefined;
  #scans = 0;

  private constructor(layout: Layout, length: number, pieces?: readonly Piece[]) {
    this.layout = layout;
    this.length = length;
    this.#pieces = pieces;
  }

  static of(block: Block): Segment {
    const segment = new Segment(block.layout, block.length);
    segment.#adopt(block);
    return segment;
  }

  /** For a block that is made when it is first read. Until then, `pick` makes only its rows. */
  static lazy(layout: Layout, length: number, make: Maker): Segment {
    const segment = new Segment(layout, length);
    segment.#make = make;
    return segment;
  }

  /** For a block that a write has just made. */
  static edited(block: Block): Segment {
    block.patience = tuning.scansBeforeIndexing;
    return Segment.of(block);
  }

  /** Takes `cells` over. */
  static ofCells(layout: Layout, cells: readonly Cell[]): Segment {
    const count = cells.length;
    return count > MAX_LOOSE
      ? Segment.of(blockOfCells(layout, cells))
      : new Segment(layout, count, [{ source: cells, start: 0, count }]);
  }

  get block(): Block {
    return this.#block ?? this.#settle();
  }

  /** Counts a scan, and gives the segment as an older block with edits while that beats a copy. */
  scanAsPatchwork(): Patchwork | undefined {
    if (this.#block || this.#make || this.#scans++ > tuning.scansBeforeSettling) return undefined;
    if (this.#omission) {
      return this.#scans > MAX_SCANS_AROUND_DEAD ? undefined : patchworkWithout(this.#omission);
    }
    return this.#patchwork ??= patchworkOf(this.#pieces!);
  }

  get pieces(): readonly Piece[] {
    return this.#pieces ??= [{ source: this.block, start: 0, count: this.length }];
  }

  #settle(): Block {
    if (this.#make) return this.#adopt(this.#make());
    const block = this.#omission
      ? omit(this.#omission.base, this.#omission.dead)
      : assemble(this.layout, this.#pieces!, this.length);
    if (this.#omission || this.#pieces!.length > 1) block.patience = tuning.scansBeforeIndexing;
    this.#pieces = undefined;
    this.#omission = undefined;
    this.#patchwork = undefined;
    return this.#adopt(block);
  }

  #adopt(block: Block): Block {
    const { data } = block;
    if (block.layout.shape === "single" && !block.nulls) {
      this.array = data.array;
      if (data.array && isNumeric(data.array)) this.isWide = data.array.BYTES_PER_ELEMENT > 2;
      if (data instanceof Offsets) this.scaled = data.vector();
    }
    this.#block = block;
    this.#make = undefined;
    return block;
  }

  get(row: number): Cell {
    return this.#block ? this.#block.get(row) : this.#getFromPieces(row);
  }

  #getFromPieces(row: number): Cell {
    if (this.#make || this.#scans++ > tuning.scansBeforeSettling) return this.block.get(row);
    const pieces = this.pieces;
    let i = 0;
    for (; row >= pieces[i].count; i++) row -= pieces[i].count;
    const { source, start } = pieces[i];
    return source instanceof Block ? source.get(start + row) : source[start + row];
  }

  /** Replaces `deleteCount` rows at `offset` with the rows of `inserted`. */
  splice(offset: number, deleteCount: number, inserted?: Segment): Segment {
    const pieces: Piece[] = [];
    this.#cut(0, offset, pieces);
    if (inserted) inserted.#cut(0, inserted.length, pieces);
    this.#cut(offset + deleteCount, this.length, pieces);
    const length = this.length - deleteCount + (inserted?.length ?? 0);
    const segment = new Segment(this.layout, length, pieces);
    // A few rows must not keep a large block alive.
    if (pieces.some((piece) => piece.source.length > 2 * length + MAX_LOOSE)) segment.#settle();
    return segment;
  }

  /** Only the rows at `offsets`, which ascend. */
  pick(offsets: Uint16Array): Segment {
    if (this.#make && offsets.length < this.length) return Segment.of(this.#make(offsets));
    if (this.#make) this.#settle();
    if (offsets.length === this.length) return this;
    if (offsets.length > MAX_LOOSE) return Segment.of(pick(this.block, offsets));
    return Segment.ofCells(this.layout, listOf(offsets.length, (i) => this.get(offsets[i])));
  }

  /** Like `pick`, but nothing is done until the rows are read. */
  pickLazily(offsets: Uint16Array): Segment {
    if (offsets.length === this.length) return this;
    const make: Maker = (some) => this.pick(some ? pickItems(offsets, some) : offsets).block;
    return Segment.lazy(this.layout, offsets.length, make);
  }

  /** Has the same cells at `offsets`, and any in the other rows, which need not be made. */
  onlyAt(offsets: Uint16Array): Segment {
    if (!this.#make || offsets.length === this.length) return this;
    return Segment.lazy(this.layout, this.length, (some) => {
      if (some) return this.pick(some).block;
      const positions = new Uint16Array(this.length);
      for (let i = 0; i < offsets.length; i++) positions[offsets[i]] = i;
      return pick(this.pick(offsets).block, positions);
    });
  }

  /** With `cells` in the rows at `offsets`, which ascend. */
  with(offsets: Uint16Array, cells: readonly Cell[]): Segment {
    const overwritten = cells.length > 1 && overwrite(this.block, offsets, cells);
    if (overwritten) return Segment.edited(overwritten);
    const inserted = Segment.ofCells(this.layout, cells);
    if (cells.length === 1) return this.splice(offsets[0], 1, inserted);
    // The new cells go after the old ones, and are picked in place of them.
    const picked = everyOffset(this.length).slice();
    for (let i = 0; i < offsets.length; i++) picked[offsets[i]] = this.length + i;
    return Segment.edited(pick(this.splice(this.length, 0, inserted).block, picked));
  }

  /** Without the rows at `offsets`, which ascend and must not change afterwards. */
  without(offsets: Uint16Array): Segment {
    // Pieces show the key index and `restore` what the two segments share.
    if (offsets.length === 1 && !this.#omission) return this.splice(offsets[0], 1);
    const omission = this.#omission
      ? omitMore(this.#omission, offsets)
      : { base: this.block, dead: offsets };
    const { base, dead } = omission;
    if (dead.length * MAX_DEAD_SHARE > base.length) return Segment.of(omit(base, dead));
    const segment = new Segment(this.layout, this.length - offsets.length);
    segment.#omission = omission;
    return segment;
  }

  #cut(start: number, end: number, into: Piece[]): void {
    // Settling the old segment, not the new one, lets the key index see what the two share.
    if (this.pieces.length > MAX_LOOSE) this.#settle();
    let position = 0;
    for (const piece of this.pieces) {
      const from = Math.max(start - position, 0);
      const count = Math.min(end - position, piece.count) - from;
      if (count > 0) {
        into.push(
          count < piece.count ? { source: piece.source, start: piece.start + from, count } : piece,
        );
      }
      position += piece.count;
      if (position >= end) break;
    }
  }
}
