import type { Workspace } from "../../internal/workspace.ts";
import type { Batch } from "../batches/batch.ts";
import { HashTable } from "./hash_table.ts";
import type { Coder } from "./numbering.ts";

/** An array by code takes the hash table's place once the two are about the same size. */
const MAX_CODES_PER_KEY = 8;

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
    const words = this.#coder.wordsOf(batch);
    if (this.#byCode) return this.#lookUp(words, this.#byCode);
    const { kernels } = this.workspace;
    kernels.hashWords(words, this.#coder.width, this.slots);
    kernels.numberWords(this, words, this.#coder.width, this.#keys);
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
  }
}
