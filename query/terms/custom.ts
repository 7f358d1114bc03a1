import { columnArray } from "../../columns/read/extract.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { createBitfield, setBit } from "../../internal/bitfield.ts";
import type { TermCompiler } from "../plan/context.ts";
import type { QueryTerm } from "../plan/request.ts";
import { callbackStep } from "./match.ts";

/** What a custom term sees of one slab. */
export interface SlabView {
  /** The position of the slab's first row. */
  readonly start: number;
  /** The number of rows in the slab. */
  readonly length: number;
  /** The result, all zero at first. Row `i` of the slab is bit `i & 31` of word `i >>> 5`. */
  readonly bits: Uint32Array;
  /** Sets the bit of row `i` of the slab. */
  select(i: number): void;
  /** A copy of a column's values in this slab, as `column.toArray` gives them. */
  values(column: string): ArrayLike<unknown>;
}

/** A custom type of term. */
export interface QueryOp {
  /** Throws to refuse a term. It is called when the term is added, and before each run. */
  validate?(term: QueryTerm): void;
  /** Selects the rows of one slab that pass. Slabs come in order. */
  fill(slab: SlabView, term: QueryTerm): void;
}

export function customCompiler(op: QueryOp): TermCompiler {
  return (term, context) => {
    const { header } = context.frame;
    if (term.column !== undefined) context.target(term.column);
    op.validate?.(term);
    return callbackStep(context, (slab, start, mask) => {
      const words = createBitfield(slab.length);
      op.fill({
        start,
        length: slab.length,
        bits: new Uint32Array(words.buffer),
        select: (i) => setBit(words, i),
        values: (name) => columnArray(new Frame(header, [slab]), header.position(name)),
      }, term);
      mask.and(words);
    });
  };
}
