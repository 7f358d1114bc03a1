import type { Part } from "../../internal/bytes.ts";
import { type NumberArray, unsignedType } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { spansTest, type Test } from "../../internal/spans.ts";
import { type NumberVector, numberVector } from "../vectors/vector.ts";
import { Encoding, type EncodingReader, EXACT_TERM } from "./encoding.ts";
import { narrowNumbers, Numbers, readNumbers } from "./numbers.ts";
import { plainEncoding } from "./plain.ts";
import { integerRange, integerType, type Values } from "./values.ts";

function plus(values: NumberArray, amount: number): Float64Array {
  const sums = new Float64Array(values);
  for (let i = 0; i < sums.length; i++) sums[i] += amount;
  return sums;
}

/** Integers as narrow offsets from a base, scanned by the narrow kernels. */
class Offsets extends Encoding {
  readonly #base: number;
  readonly #offsets: Numbers;

  constructor(base: number, offsets: Numbers) {
    super(offsets.length, offsets.byteLength, true);
    this.#base = base;
    this.#offsets = offsets;
  }

  get(i: number): number {
    return this.#base + this.#offsets.get(i);
  }

  decode(): NumberArray {
    const base = this.#base;
    return new (integerType(base, base + 256 ** this.#offsets.array.BYTES_PER_ELEMENT - 1))(
      plus(this.#offsets.array, base),
    );
  }

  override vector(): NumberVector {
    return numberVector(this.#offsets.array, this.#base);
  }

  override keep(test: Test, mask: Mask): void {
    if (!test.edges) return super.keep(test, mask);
    const edges = test.edges.map((edge) => Math.ceil(Number(edge)) - this.#base);
    this.#offsets.keep(spansTest(edges), mask);
  }

  override sum(mask: Mask): number {
    if (Math.abs(this.#base) >= EXACT_TERM) return super.sum(mask);
    return this.#base * mask.count + this.#offsets.sum(mask);
  }

  override extremes(mask: Mask): [number, number] {
    const offsets = this.#offsets.extremes(mask) as [number, number];
    return offsets.map((offset) => this.#base + offset) as [number, number];
  }

  write(): Part {
    return [4, Float64Array.of(this.#base), this.#offsets.lane, this.#offsets.array];
  }
}

export function encodeOffsets(values: Values): Encoding | undefined {
  const [base, greatest] = integerRange(values) ?? [0, Infinity];
  const span = greatest - base;
  const size = unsignedType(span).BYTES_PER_ELEMENT;
  const numbers = values as NumberArray;
  if (span >= 2 ** 32 || size >= numbers.BYTES_PER_ELEMENT) return undefined;
  const direct = integerType(base, greatest);
  return direct.BYTES_PER_ELEMENT === size
    ? new Numbers(new direct(numbers))
    : new Offsets(base, narrowNumbers(plus(numbers, -base), span));
}

/** The smaller of the two forms that other encodings use for their parts. */
export function simpleEncoding(values: Values): Encoding {
  const plain = plainEncoding(values);
  return encodeOffsets(plain.decode()) ?? plain;
}

export const readOffsets: EncodingReader = (input, length) => {
  const base = input.f64();
  const offsets = readNumbers(input, length);
  const room = Number.MAX_SAFE_INTEGER - base;
  return offsets?.isIntegral && offsets.lane % 2 === 0 && Number.isSafeInteger(base) &&
    (room >= 2 ** 32 || offsets.array.every((offset) => offset <= room)) &&
    new Offsets(base + 0, offsets);
};
