import type { Workspace } from "../../internal/workspace.ts";
import type { Batch } from "../batches/batch.ts";
import { HashTable } from "./hash_table.ts";
import type { Coder } from "./numbering.ts";

/** An array by code takes the hash table's place once the two are about the same size. */
export const MAX_CODES_PER_KEY = 8;

/** Numbers keys of a fixed number of words. */
export class WordTable extends HashTable {
  readonly #coder: Coder;
  /** The words of each slot's key. */
  #keys: Int32Array = new Int32Array(0);
  /** For each code, one more than its slot. */
  #byCode: Int32Array | undefined;

  constructor(workspace: Workspace, coder: Coder, rows: number) {
    super(workspace, Math.min(coder.range, rows));
    this.#coder = coder;
    const { range, table } = coder;
    if (table && range <= table.limit * MAX_CODES_PER_KEY) this.#byCode = new Int32Array(0);
  }

  protected override grow(): void {
    const { range, width } = this.#coder;
    if (this.#byCode) return;
    if (range <= this.capacity * MAX_CODES_PER_KEY) {
      this.#byCode = this.workspace.zeros(Int32Array, range);
      for (let slot = 0; slot < this.size; slot++) this.#byCode[this.#keys[slot]] = slot + 1;
    } else {
      super.grow();
      this.#keys = this.workspace.grown(this.#keys, width * this.capacity);
    }
  }

  protected look(batch: Batch): void {
    const { range, width, table } = this.#coder;
    const { workspace } = this;
    const words = this.#coder.wordsOf(batch);
    if (this.#byCode) {
      if (table) this.#byCode = workspace.grown(this.#byCode, range / table.limit * table.capacity);
      this.#lookUp(words, this.#byCode);
    } else {
      workspace.kernels.hashWords(words, width, this.slots);
      workspace.kernels.numberWords(this, words, width, this.#keys);
    }
  }

  #lookUp(codes: Int32Array, byCode: Int32Array): void {
    const { slots, fresh } = this;
    const { length } = codes;
    let { size } = this;
    let found = 0;
    let signs = 0;
    // First without a branch, so that the loads overlap.
    for (let i = 0; i < length; i++) signs |= slots[i] = byCode[codes[i]] - 1;
    if (signs >= 0) return;
    for (let i = 0; i < length; i++) {
      if (slots[i] >= 0) continue;
      if (byCode[codes[i]] === 0) {
        byCode[codes[i]] = ++size;
        fresh[found++] = i;
      }
      slots[i] = byCode[codes[i]] - 1;
    }
    this.size = size;
  }
}
