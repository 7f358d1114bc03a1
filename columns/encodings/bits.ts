import { type Bitfield, hasBit, wordsFor } from "../../internal/bitfield.ts";
import type { ByteReader, Part } from "../../internal/bytes.ts";
import type { Mask } from "../../internal/mask.ts";
import { typedArrayBytes } from "../../internal/memory.ts";
import type { Test } from "../../internal/spans.ts";
import { Encoding, type EncodingReader } from "./encoding.ts";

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
    const values = new Uint8Array(this.length);
    for (let i = 0; i < values.length; i++) values[i] = this.get(i);
    return values;
  }

  override keep(test: Test, mask: Mask): void {
    if (!test.has(0)) mask.and(this.#words);
    if (!test.has(1)) mask.andNot(this.#words);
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
