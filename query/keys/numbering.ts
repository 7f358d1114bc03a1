import type { Batch } from "../batches/batch.ts";

/** What numbering a batch gives. Both arrays are valid until the next batch. */
export interface Numbered {
  /** For each row, a number that it shares with exactly the rows of the same key. */
  readonly slots: Int32Array;
  /** The positions of the rows whose key was not seen before, ascending. */
  readonly fresh: Uint16Array;
}

/** Gives each distinct key a slot, batch by batch. Null is a key like any other. */
export interface Numbering {
  /** No slot will ever reach this. */
  readonly limit: number;
  /** No slot so far reaches this. It grows in large steps, so state can be sized by it. */
  readonly capacity: number;
  number(batch: Batch): Numbered;
}

/** Turns one column of a key into words, which are equal exactly where its values are. */
export interface Coder {
  /** Words for each value, as `paddedWidth` gives them. */
  readonly width: number;
  /** What a value of one word stays below; Infinity for more words. */
  readonly range: number;
  /** The table whose slots are the word's leading digit, so that words grow only as it does. */
  readonly table?: Numbering;
  /**
   * The words of one row after the other, valid until the workspace is next read into. A coder of
   * one word may put them in `into`, which saves its caller a copy.
   */
  wordsOf(batch: Batch, into?: Int32Array): Int32Array;
}

/** Fills `into` with the codes of a coder of one word. */
export function writeCodes(coder: Coder, batch: Batch, into: Int32Array): void {
  const codes = coder.wordsOf(batch, into);
  if (codes !== into) into.set(codes);
}

/** The words that a key of this many takes: kernels read longer keys four words at a time. */
export function paddedWidth(words: number): number {
  return words <= 2 ? words : 4 * Math.ceil(words / 4);
}
