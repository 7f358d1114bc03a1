import { viewOf } from "../columns/vectors/text.ts";
import type { TextVector } from "../columns/vectors/vector.ts";
import { avalanche } from "../internal/checksum.ts";
import { TextBuffer } from "./text_buffer.ts";

const MULTIPLIER = 0x9e3779b1 | 0;
/** Differs from run to run, so that no file can be made to collide. */
const SEED = Math.random() * 2 ** 32 | 0;

function hashOf(view: DataView, start: number, end: number): number {
  let hash = SEED;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), MULTIPLIER);
    hash ^= hash >>> 15;
  }
  for (; at < end; at++) hash = Math.imul(hash ^ view.getUint8(at), MULTIPLIER);
  // Slots go by the low bits, which must depend on the last bytes too.
  return avalanche(hash);
}

/** Numbers strings in order of first appearance, by their bytes. */
export class DistinctTexts {
  readonly #text = new TextBuffer();
  readonly #starts = [0];
  /** Open addressing: a code plus one, or 0. At most half are taken. */
  #slots = new Int32Array(4);

  get size(): number {
    return this.#starts.length - 1;
  }

  /** The strings by code. */
  entries(): TextVector {
    return { form: "text", bytes: this.#text.bytes, starts: Uint32Array.from(this.#starts) };
  }

  /** The code of `bytes[start..end)`. `view` is of the same bytes. */
  codeOf(bytes: Uint8Array, view: DataView, start: number, end: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = hashOf(view, start, end) & mask;
    for (; slots[slot] !== 0; slot = slot + 1 & mask) {
      if (this.#isEntry(slots[slot] - 1, view, start, end)) return slots[slot] - 1;
    }
    this.#text.append(bytes, start, end);
    this.#starts.push(this.#text.size);
    slots[slot] = this.size;
    if (2 * this.size > mask) this.#grow();
    return this.size - 1;
  }

  #isEntry(code: number, view: DataView, start: number, end: number): boolean {
    const known = this.#text.view;
    const shift = this.#starts[code] - start;
    if (this.#starts[code + 1] !== end + shift) return false;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      if (view.getInt32(at, true) !== known.getInt32(at + shift, true)) return false;
    }
    for (; at < end; at++) if (view.getUint8(at) !== known.getUint8(at + shift)) return false;
    return true;
  }

  #grow(): void {
    const slots = new Int32Array(2 * this.#slots.length);
    const mask = slots.length - 1;
    const view = viewOf(this.#text.bytes);
    for (let code = 0; code < this.size; code++) {
      let slot = hashOf(view, this.#starts[code], this.#starts[code + 1]) & mask;
      while (slots[slot] !== 0) slot = slot + 1 & mask;
      slots[slot] = code + 1;
    }
    this.#slots = slots;
  }
}
