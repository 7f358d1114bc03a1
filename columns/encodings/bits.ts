import {
  type Bitfield,
  createBitfield,
  hasBit,
  setBit,
  wordsFor,
} from "../../internal/bitfield.ts";
import type { ByteReader, ByteWriter } from "../../internal/bytes.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import type { Test } from "../../internal/tests.ts";
import { Encoding, type EncodingType } from "./encoding.ts";

/** Zeros and ones, a bit each. */
export class Bits extends Encoding {
  readonly length: number;
  readonly #words: Bitfield;

  constructor(words: Bitfield, length: number) {
    super();
    this.length = length;
    this.#words = words;
  }

  static of(values: Uint8Array): Bits {
    const words = createBitfield(values.length);
    for (let i = 0; i < values.length; i++) if (values[i]) setBit(words, i);
    return new Bits(words, values.length);
  }

  get byteLength(): number {
    return OBJECT_BYTES + typedArrayBytes(this.#words);
  }

  override get isIntegral(): boolean {
    return true;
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

  write(output: ByteWriter): void {
    output.u8(BITS.tag);
    output.array(this.#words);
  }
}

export function readBitfield(input: ByteReader, length: number): Bitfield {
  const words = input.array(Int32Array, wordsFor(length)) as Bitfield;
  input.expect(
    length % 32 === 0 || words[length >>> 5] >>> length === 0,
    "zeros after the last bit",
  );
  return words;
}

export const BITS: EncodingType = {
  tag: 3,
  read: (input, length) => new Bits(readBitfield(input, length), length),
};
