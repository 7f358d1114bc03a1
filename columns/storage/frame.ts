import { checkLimit } from "../../internal/errors.ts";
import { MAX_ROWS, tuning } from "../../internal/limits.ts";
import type { Cell } from "../../internal/scalars.ts";
import { edgesUpTo } from "../../internal/spans.ts";
import type { Block } from "./block.ts";
import type { Header } from "../schema/header.ts";
import type { Segment } from "./segment.ts";
import { joinSlabs, mergeThinSlabs, type Slab, spliceSlab } from "./slab.ts";

let framesMade = 0;

/**
 * The contents of a table at one moment. A frame never changes, so copies, rollbacks and
 * iterators need only keep one.
 */
export class Frame {
  readonly header: Header;
  readonly slabs: readonly Slab[];
  /** Each slab's first row, and then the length. */
  readonly starts: readonly number[];
  readonly length: number;
  /** Tells frames apart, for those who must not keep one alive. */
  readonly serial: number = framesMade++;
  /** The slab last located, since rows are mostly read in order. */
  #recent = 0;

  constructor(header: Header, slabs: readonly Slab[] = [], starts = startsOf(slabs)) {
    this.header = header;
    this.slabs = slabs;
    this.starts = starts;
    this.length = starts[slabs.length];
    checkLimit(this.length, MAX_ROWS, "rows");
  }

  has(row: number): boolean {
    return Number.isInteger(row) && row >= 0 && row < this.length;
  }

  /** The position of the slab with this row; the last slab for the row after the end. */
  locate(row: number): number {
    if (row < this.starts[this.#recent] || row >= this.starts[this.#recent + 1]) {
      this.#recent = Math.min(edgesUpTo(this.starts, row), this.slabs.length) - 1;
    }
    return this.#recent;
  }

  /** The value that a user sees. */
  value(column: number, row: number): unknown {
    return this.header.fields[column].read(this.get(column, row));
  }

  /** A stored cell. */
  get(column: number, row: number): Cell {
    const slab = this.locate(row);
    return this.slabs[slab].segments[column].get(row - this.starts[slab]);
  }

  blocks(column: number): Block[] {
    return this.slabs.map((slab) => slab.segments[column].block);
  }

  /** The same rows, in slabs of the same lengths. */
  with(header: Header, slabs: readonly Slab[] = this.slabs): Frame {
    return new Frame(header, slabs, this.starts);
  }

  /** The same, given the segments that each slab is to have. */
  withSegments(header: Header, segmentsOf: (slab: Slab) => Segment[]): Frame {
    return this.with(
      header,
      this.slabs.map((slab) => ({ length: slab.length, segments: segmentsOf(slab) })),
    );
  }

  /** The same rows, with dictionaries that later writes and rollbacks do not reach. */
  detach(): Frame {
    return this.with(this.header.withDictionaries((dictionary) => dictionary.share()));
  }

  /** Only these columns. */
  project(columns: readonly number[]): Frame {
    return this.withSegments(
      this.header.project(columns),
      (slab) => columns.map((column) => slab.segments[column]),
    );
  }

  slice(start: number, end: number): Frame {
    return new Frame(this.header, this.#cut(start, end));
  }

  #cut(start: number, end: number): Slab[] {
    const cut: Slab[] = [];
    if (start >= end) return cut;
    for (let i = this.locate(start); this.starts[i] < end; i++) {
      const head = spliceSlab(this.slabs[i], end - this.starts[i], this.starts[i + 1] - end);
      cut.push(spliceSlab(head, 0, start - this.starts[i]));
    }
    return cut;
  }

  /** Replaces the rows `[start, end)`. Full slabs split, and thin ones merge with a neighbour. */
  splice(start: number, end: number, inserted: readonly Slab[]): Frame {
    const slabs = this.slabs;
    if (slabs.length === 0) return new Frame(this.header, inserted);
    const first = this.locate(start);
    const last = end > start ? this.locate(end - 1) : first;
    const length = slabs[first].length - (end - start) + (inserted[0]?.length ?? 0);
    const staysInOneSlab = first === last && inserted.length <= 1 && length > 0 &&
      length <= tuning.slabRows;
    const rewritten = staysInOneSlab
      ? [spliceSlab(slabs[first], start - this.starts[first], end - start, inserted[0])]
      : joinSlabs(
        [
          ...this.#cut(this.starts[first], start),
          ...inserted,
          ...this.#cut(end, this.starts[last + 1]),
        ],
        tuning.slabRows,
      );
    const from = Math.max(first - 1, 0);
    const around = [...slabs.slice(from, first), ...rewritten, ...slabs.slice(last + 1, last + 2)];
    const spliced = slabs.slice(0, from).concat(mergeThinSlabs(around), slabs.slice(last + 2));
    return new Frame(this.header, spliced, startsOf(spliced, this.starts.slice(0, from + 1)));
  }
}

/** Extends `starts`, which is right as far as it goes, over all of `slabs`. */
function startsOf(slabs: readonly Slab[], starts = [0]): readonly number[] {
  for (let i = starts.length - 1; i < slabs.length; i++) starts.push(starts[i] + slabs[i].length);
  return starts;
}
