import { type Bitfield, hasBit, pickBits, wordsFor } from "../../internal/bitfield.ts";
import type { ByteReader, Part } from "../../internal/bytes.ts";
import type { Mask } from "../../internal/mask.ts";
import { typedArrayBytes } from "../../internal/memory.ts";
import type { Test } from "../../internal/spans.ts";
import { Encoding, type EncodingReader } from "./encoding.ts";
import type { Positions } from "./values.ts";

/** Zeros and ones, a bit each. */
export class Bits extends Encoding {
  readonly #words: Bitfield;

  constructor(words: Bitfield, length: number) {
    super(length, typedArrayBytes(words), true);
    this.#words = words;
  }

  get(i: number): number {
    return Number(hasBit(this.#words, i));
  }

  decode(): Uint8Array {
    const words = this.#words;
    const quads = new Int32Array(8 * words.length);
    for (let i = 0; i < quads.length; i++) {
      // The product has each of the four bits at the bottom of a byte of its own.
      quads[i] = (words[i >>> 3] >>> 4 * i & 0xf) * 0x204081 & 0x01010101;
    }
    return new Uint8Array(quads.buffer, 0, this.length);
  }

  pick(positions: Positions): Bits {
    return new Bits(pickBits(this.#words, positions), positions.length);
  }

  override keep(test: Test, mask: Mask): void {
    if (!test.has(0)) mask.and(this.#words);
    if (!test.has(1)) mask.andNot(this.#words);
  }

  override extremes(mask: Mask): [number, number] {
    const ones = mask.copy();
    ones.and(this.#words);
    const { count } = ones;
    ones.release();
    return [Number(count === mask.count), Number(count > 0)];
  }

  write(): Part {
    return [3, this.#words];
  }
}

export function readBitfield(input: ByteReader, length: number): Bitfield {
  const words = input.array(Int32Array, wordsFor(length));
  input.expect(!(words[length >>> 5] >>> length), `${length} bits`);
  return words;
}

export const readBits: EncodingReader = (input, length) =>
  new Bits(readBitfield(input, length), length);
