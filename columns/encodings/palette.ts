import type { Part } from "../../internal/bytes.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { type Test, testOnCodes } from "../../internal/spans.ts";
import { type Encoder, Encoding, type EncodingReader } from "./encoding.ts";
import { holdsIntegers } from "./integers.ts";
import { narrowNumbers, Numbers } from "./numbers.ts";
import { simpleEncoding } from "./offsets.ts";
import { rankValues } from "./ranks.ts";
import { peekAt, type Values } from "./values.ts";

/** A dictionary that is local to one segment: its distinct values, and a narrow code a row. */
class Palette extends Encoding {
  readonly #entries: Encoding;
  readonly #codes: Numbers;

  constructor(entries: Encoding, codes: Numbers) {
    super(codes.length, entries.byteLength + codes.byteLength, entries.isIntegral);
    this.#entries = entries;
    this.#codes = codes;
  }

  get(i: number): Scalar {
    return this.#entries.get(this.#codes.get(i));
  }

  decode(): Values {
    return this.peek().slice();
  }

  override peek(): Values {
    return peekAt(this.#entries.decode(), this.#codes.array);
  }

  override keep(test: Test, mask: Mask): void {
    this.#codes.keep(testOnCodes(test, this.#entries.decode()), mask);
  }

  write(): Part {
    return [8, Uint32Array.of(this.#entries.length), this.#entries.write(), this.#codes.write()];
  }
}

export const encodePalette: Encoder = (values, bytesToBeat) => {
  if (values.length >= bytesToBeat) return undefined;
  // Ranking would merge -0 with 0.
  for (let i = 0; i < values.length; i++) if (Object.is(values[i], -0)) return undefined;
  const { distinct, ranks } = rankValues(values);
  const codes = narrowNumbers(ranks, distinct.length - 1);
  return new Palette(simpleEncoding(distinct), codes);
};

export const readPalette: EncodingReader = (input, length, readPart) => {
  const count = input.u32();
  if (count > length) return undefined;
  const entries = readPart(count);
  const codes = readPart(length);
  return codes instanceof Numbers && holdsIntegers(codes, 0, count - 1) &&
    new Palette(entries, codes);
};
