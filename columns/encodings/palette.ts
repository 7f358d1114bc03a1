import type { Part } from "../../internal/bytes.ts";
import { avalanche } from "../../internal/checksum.ts";
import type { Mask } from "../../internal/mask.ts";
import { scalarArrayBytes } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Test } from "../../internal/spans.ts";
import { testOnPalette } from "../scan/codes.ts";
import { isSparse } from "../scan/vector.ts";
import type { Vector } from "../vectors/vector.ts";
import { type Encoder, Encoding, type EncodingReader } from "./encoding.ts";
import { holdsIntegers } from "./integers.ts";
import { narrowNumbers, Numbers } from "./numbers.ts";
import { simpleEncoding } from "./offsets.ts";
import { rankValues } from "./ranks.ts";
import { Text } from "./text.ts";
import { peekAt, type Positions, type Values } from "./values.ts";

/** Text that is used this often is decoded once, when it is first read. */
const MANY_USES = 16;

/** A dictionary that is local to one segment: its distinct values, and a narrow code a row. */
class Palette extends Encoding {
  readonly #entries: Encoding;
  readonly #codes: Numbers;
  readonly #keepsStrings: boolean;
  #strings: readonly string[] | undefined;

  constructor(entries: Encoding, codes: Numbers) {
    super(codes.length, entries.byteLength + codes.byteLength, entries.isIntegral);
    this.#entries = entries;
    this.#codes = codes;
    this.#keepsStrings = entries instanceof Text && entries.length * MANY_USES <= codes.length;
  }

  get(i: number): Scalar {
    const code = this.#codes.get(i);
    if (!this.#keepsStrings) return this.#entries.get(code);
    this.#strings ??= this.#entries.decode() as string[];
    return this.#strings[code];
  }

  override get byteLength(): number {
    return super.byteLength + (this.#strings ? scalarArrayBytes(this.#strings) : 0);
  }

  decode(): Values {
    return this.peek().slice();
  }

  override vector(): Vector {
    return this.#entries.pick(this.#codes.array as Positions).vector();
  }

  pick(positions: Positions): Encoding {
    return this.#entries.pick(this.#codes.pick(positions).array as Positions);
  }

  override peek(): Values {
    return peekAt(this.#entries.decode(), this.#codes.array);
  }

  override keep(test: Test, mask: Mask): void {
    if (isSparse(mask)) super.keep(test, mask);
    else this.#codes.keep(testOnPalette(test, this.#entries), mask);
  }

  write(): Part {
    return [8, Uint32Array.of(this.#entries.length), this.#entries.write(), this.#codes.write()];
  }
}

/** More entries than this need codes too wide to pay. */
const MAX_ENTRIES = 2 ** 16;
/** Below this many values, trying a palette costs less than sampling. */
const FEW_VALUES = 1024;

/**
 * Whether a sample has as many repeats as values that are worth a palette nearly always give. They
 * would give at least 32 on average, whatever their number.
 */
export function seemsToRepeat(length: number, valueAt: (i: number) => Scalar): boolean {
  if (length < FEW_VALUES) return true;
  const size = Math.ceil(8 * Math.sqrt(Math.min(length, MAX_ENTRIES)));
  const stride = Math.floor(length / size);
  const sample = new Set<Scalar>();
  // An even stride could keep missing the period of a pattern.
  for (let i = 0; i < size; i++) sample.add(valueAt(i * stride + (avalanche(i) >>> 0) % stride));
  return size - sample.size >= 8;
}

export const encodePalette: Encoder = (values, bytesToBeat) => {
  if (values.length >= bytesToBeat || !seemsToRepeat(values.length, (i) => values[i])) {
    return undefined;
  }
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
