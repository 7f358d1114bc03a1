import type { UTF8Strings } from "../../columns/vectors/text_utf8.ts";
import { type Bitfield, hasBit } from "../../internal/bitfield.ts";
import type { Cells } from "./parts.ts";

/** Differs from run to run, so that no file can be made to collide. */
const SEED = Math.random() * 2 ** 32 | 0;
const MIXER = 0x9e3779b1 | 0;

function grown<T extends Uint8Array | Uint32Array | Int32Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** Numbers the distinct texts of a column in order of appearance, without making strings. */
export class Interner {
  size = 0;
  #bytes = new Uint8Array(64);
  #starts = new Uint32Array(9);
  #hashes = new Int32Array(8);
  /** A code plus 1, or 0. At most a quarter are taken. */
  #slots = new Int32Array(32);

  get entries(): UTF8Strings {
    return { bytes: this.#bytes, starts: this.#starts.subarray(0, this.size + 1) };
  }

  get byteLength(): number {
    return this.#starts[this.size];
  }

  /** Writes the code of each cell to `codes`. The `nulls` get 0. */
  code(cells: Cells, codes: Uint32Array, nulls: Bitfield | undefined): void {
    const { bytes, bounds, stride, length } = cells;
    for (let row = 0, slot = cells.first; row < length; row++, slot += stride) {
      const start = bounds[slot];
      const end = bounds[slot + 1];
      codes[row] = nulls && hasBit(nulls, row) ? 0 : this.#codeOf(bytes, start, end);
    }
  }

  #codeOf(bytes: Uint8Array, start: number, end: number): number {
    let hash = SEED;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], MIXER);
    hash ^= hash >>> 15;
    const slots = this.#slots;
    const starts = this.#starts;
    const known = this.#bytes;
    const mask = slots.length - 1;
    for (let slot = hash & mask; slots[slot] !== 0; slot = slot + 1 & mask) {
      const code = slots[slot] - 1;
      let from = starts[code];
      if (this.#hashes[code] !== hash || starts[code + 1] - from !== end - start) continue;
      let at = start;
      while (at < end && bytes[at] === known[from++]) at++;
      if (at === end) return code;
    }
    return this.#add(bytes.subarray(start, end), hash);
  }

  #add(text: Uint8Array, hash: number): number {
    const code = this.size++;
    if (code === this.#hashes.length) {
      this.#hashes = grown(this.#hashes, 2 * code);
      this.#starts = grown(this.#starts, 2 * code + 1);
      this.#slots = new Int32Array(8 * code);
      for (let old = 0; old < code; old++) this.#place(old);
    }
    const end = this.#starts[code] + text.length;
    if (end > this.#bytes.length) this.#bytes = grown(this.#bytes, Math.ceil(1.5 * end));
    this.#bytes.set(text, this.#starts[code]);
    this.#starts[code + 1] = end;
    this.#hashes[code] = hash;
    this.#place(code);
    return code;
  }

  #place(code: number): void {
    const mask = this.#slots.length - 1;
    let slot = this.#hashes[code] & mask;
    while (this.#slots[slot] !== 0) slot = slot + 1 & mask;
    this.#slots[slot] = code + 1;
  }
}
