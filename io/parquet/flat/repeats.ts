// Whether the text of a column repeats often enough for a dictionary.
import { isWorthCoding, mayBeWorthCoding } from "../../../columns/ingest/infer.ts";
import { viewOf } from "../../../columns/vectors/text.ts";
import type { TextVector } from "../../../columns/vectors/vector.ts";
import { type Bitfield, createBitfield, hasBit, setBit } from "../../../internal/bitfield.ts";
import { sumOf } from "../../../internal/scalars.ts";

const MIN_HASH_BITS = 16;
const MAX_HASH_BITS = 22;
const MULTIPLIER = 0x9e3779b1;

/** With no seed, so that a file gets the same schema each time. */
function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ hash >>> 15 ^ view.getInt32(at, true), MULTIPLIER);
  }
  for (; at < end; at++) hash = Math.imul(hash ^ hash >>> 15 ^ view.getUint8(at), MULTIPLIER);
  return hash;
}

/** Counts hashes in place of strings, which spares decoding and misses about one in thirty at most. */
export class Repeats {
  readonly #bits: number;
  #seen: Bitfield | undefined;
  #distinct = 0;
  #rows = 0;

  constructor(allRows: number) {
    this.#bits = Math.min(Math.max(36 - Math.clz32(allRows), MIN_HASH_BITS), MAX_HASH_BITS);
  }

  /**
   * Whether a row group repeats often, alone or with the earlier ones. `texts` have each string of
   * its `rows` at least once. Null counts as one more.
   */
  add(texts: readonly TextVector[], hasNulls: boolean, rows: number): boolean {
    const most = sumOf(texts, ({ starts }) => starts.length - 1);
    if (isWorthCoding(most + Number(hasNulls), rows)) return true;
    if (!mayBeWorthCoding(this.#distinct, this.#rows)) return false;
    this.#rows += rows;
    for (const text of texts) this.#count(text);
    return isWorthCoding(this.#distinct + Number(hasNulls), this.#rows);
  }

  #count({ bytes, starts }: TextVector): void {
    const seen = this.#seen ??= createBitfield(2 ** this.#bits);
    const view = viewOf(bytes);
    for (let i = 1; i < starts.length; i++) {
      const slot = hashOf(view, starts[i - 1], starts[i]) >>> 32 - this.#bits;
      if (hasBit(seen, slot)) continue;
      setBit(seen, slot);
      this.#distinct++;
    }
  }
}
