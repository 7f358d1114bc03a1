import { type Bitfield, hasBit } from "../../internal/bitfield.ts";
import { type Mask, withAllRows } from "../../internal/mask.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import { type Cell, listOf, type Scalar } from "../../internal/scalars.ts";
import { edgesUpTo, type Test, type Verdict } from "../../internal/spans.ts";
import type { Encoding } from "../encodings/encoding.ts";
import type { Layout } from "./layout.ts";

/**
 * The cells of one column in one slab, laid out for scanning. It never changes, so whatever is
 * worked out about it stays true.
 */
export class Block {
  readonly layout: Layout;
  readonly length: number;
  /** All scalars, flat. Null rows of a single-value column hold an arbitrary one. */
  readonly data: Encoding;
  /** The null rows, if there are any. */
  readonly nulls: Bitfield | undefined;
  /** Tuples only: where each row's scalars begin, and where the last row's end. */
  readonly starts: Uint32Array | undefined;
  /** Scans to do before building an index, since a block just edited may soon be edited again. */
  patience = 0;
  isCompact = false;
  readonly #isSingle: boolean;
  #bounds: readonly [Scalar, Scalar] | null | undefined;
  #sum: number | undefined;

  constructor(
    layout: Layout,
    length: number,
    data: Encoding,
    nulls?: Bitfield,
    starts?: Uint32Array,
  ) {
    this.layout = layout;
    this.length = length;
    this.data = data;
    this.nulls = nulls?.some(Boolean) ? nulls : undefined;
    this.starts = starts;
    this.#isSingle = layout.shape === "single";
  }

  /** The same rows, with other scalars. */
  with(data: Encoding): Block {
    return new Block(this.layout, this.length, data, this.nulls, this.starts);
  }

  get byteLength(): number {
    return 2 * OBJECT_BYTES + this.data.byteLength + typedArrayBytes(this.nulls) +
      typedArrayBytes(this.starts);
  }

  isNull(row: number): boolean {
    return this.nulls !== undefined && hasBit(this.nulls, row);
  }

  /** The position in `data` of the row's first scalar. */
  startOf(row: number): number {
    return this.starts ? this.starts[row] : row * this.layout.width;
  }

  get(row: number): Cell {
    if (this.isNull(row)) return null;
    return this.#isSingle ? this.data.get(row) : this.#list(row);
  }

  #list(row: number): Scalar[] {
    const start = this.startOf(row);
    return listOf(this.startOf(row + 1) - start, (i) => this.data.get(start + i));
  }

  dropNulls(mask: Mask): void {
    if (this.nulls) mask.andNot(this.nulls);
  }

  /** The least and greatest value of a single-value block, NaN if any is, or null without values. */
  get bounds(): readonly [Scalar, Scalar] | null {
    if (this.#bounds === undefined) {
      this.#bounds = withAllRows(this.length, (all) => this.extremes(all));
    }
    return this.#bounds;
  }

  /** {@linkcode bounds} of the selected rows. Drops the null rows from `mask`. */
  extremes(mask: Mask): readonly [Scalar, Scalar] | null {
    this.dropNulls(mask);
    return mask.count > 0 ? this.data.extremes(mask) : null;
  }

  /** The sum of the selected rows. Drops the null rows from `mask`. */
  sum(mask: Mask): number {
    const wasFull = mask.isFull;
    this.dropNulls(mask);
    return wasFull ? this.#sum ??= this.data.sum(mask) : this.data.sum(mask);
  }

  /** What the bounds prove about the non-null rows. */
  verdict(test: Test): Verdict {
    if (test.edges?.length === 0) return "none";
    if (!test.edges || !this.#isSingle) return "some";
    const bounds = this.bounds;
    if (!bounds) return "none";
    const below = edgesUpTo(test.edges, bounds[0]);
    const decided = bounds[0] === bounds[0] && below === edgesUpTo(test.edges, bounds[1]);
    if (!decided) return "some";
    return below & 1 ? "all" : "none";
  }
}
