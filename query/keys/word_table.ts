import { HASH_SEED, mix } from "../../internal/hash.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { Batch } from "../batches/batch.ts";
import { HashTable } from "./hash_table.ts";
import type { Numbered } from "./numbering.ts";
import type { Packed } from "./pack.ts";

/** An array by code takes the table's place once it is no more than this many words for each key. */
const MAX_CODES_PER_KEY = 64;

/** Numbers keys of a fixed number of words. */
export class WordTable extends HashTable {
  readonly #packed: Packed;
  /** The words of each slot's key. */
  #keys: Int32Array = new Int32Array(0);
  /** For each code, one more than its slot. */
  #byCode: Int32Array | undefined;

  constructor(workspace: Workspace, packed: Packed, rows: number) {
    super(workspace, Math.min(packed.range ?? Infinity, rows));
    this.#packed = packed;
  }

  override number(batch: Batch): Numbered {
    const { range = Infinity } = this.#packed;
    const suitsArray = range <= Math.min(this.size * MAX_CODES_PER_KEY, 4 * this.limit);
    if (!suitsArray) return super.number(batch);
    this.#byCode ??= this.#toArray(range);
    this.raiseCapacity(batch.length);
    this.#lookUp(this.#packed.wordsOf(batch), this.#byCode);
    return this.numbered(batch.length);
  }

  #toArray(range: number): Int32Array {
    const byCode = this.workspace.zeros(Int32Array, range);
    for (let slot = 0; slot < this.size; slot++) byCode[this.#keys[slot]] = slot + 1;
    return byCode;
  }

  #lookUp(codes: Int32Array, byCode: Int32Array): void {
    const { slots, fresh } = this;
    let { size } = this;
    let found = 0;
    // First without a branch, so that the loads overlap.
    for (let i = 0; i < codes.length; i++) slots[i] = byCode[codes[i]] - 1;
    for (let i = 0; i < codes.length; i++) {
      if (slots[i] >= 0) continue;
      if (byCode[codes[i]] === 0) {
        byCode[codes[i]] = ++size;
        fresh[found++] = i;
      }
      slots[i] = byCode[codes[i]] - 1;
    }
    this.size = size;
    this.found = found;
  }

  protected prepare(batch: Batch): (from: number, to: number) => void {
    const { width } = this.#packed;
    const words = this.#packed.wordsOf(batch);
    this.#keys = this.workspace.grown(this.#keys, width * Math.min(this.capacity, this.limit));
    hashRows(words, width, this.hashes.subarray(0, batch.length));
    return (from, to) => this.#probe(words, width, from, to);
  }

  #probe(words: Int32Array, width: number, from: number, to: number): void {
    const { entries, hashes, slots, shift } = this;
    const keys = this.#keys;
    const last = entries.length - 1;
    for (let row = from; row < to; row++) {
      const hash = hashes[row];
      const first = row * width;
      for (let at = hash >>> shift << 1;; at = (at + 2) & last) {
        let slot = entries[at + 1] - 1;
        if (slot < 0) {
          slot = this.insert(row, at);
          for (let w = 0; w < width; w++) keys[slot * width + w] = words[first + w];
        } else {
          if (entries[at] !== hash) continue;
          // Mixing is reversible, so equal hashes and equal later words mean an equal first word.
          let w = 1;
          while (w < width && keys[slot * width + w] === words[first + w]) w++;
          if (w < width) continue;
        }
        slots[row] = slot;
        break;
      }
    }
  }
}

function hashRows(words: Int32Array, width: number, hashes: Int32Array): void {
  hashes.fill(HASH_SEED);
  for (let w = 0; w < width; w++) {
    for (let row = 0, at = w; row < hashes.length; row++, at += width) {
      hashes[row] = mix(hashes[row], words[at]);
    }
  }
}
