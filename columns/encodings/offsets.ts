import type { ByteReader, Part } from "../../internal/bytes.ts";
import { type NumberArray, readLane } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES } from "../../internal/memory.ts";
import { withScratch } from "../../internal/scratch.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import { integerType, narrowerThan, safeRange } from "../vectors/narrow.ts";
import { type NumberVector, numberVector } from "../vectors/vector.ts";
import { writeNumbers } from "../vectors/widen.ts";
import { Encoding, type EncodingReader, EXACT_TERM } from "./encoding.ts";
import { Numbers, readNumbers } from "./numbers.ts";
import { plainEncoding } from "./plain.ts";
import { integerRange, isNumeric, type Positions, type Values } from "./values.ts";

/** Integers as narrow numbers of steps from a base, scanned by the narrow kernels. */
export class Offsets extends Encoding {
  readonly #base: number;
  readonly #step: number;
  readonly #offsets: Numbers;

  constructor(base: number, step: number, offsets: Numbers) {
    super(offsets.length, offsets.byteLength, true);
    this.#base = base;
    this.#step = step;
    this.#offsets = offsets;
  }

  override get step(): number {
    return this.#step;
  }

  #valueOf(offset: number): number {
    return this.#base + this.#step * offset;
  }

  get(i: number): number {
    const value = this.#valueOf(readLane(this.#offsets.array, this.#offsets.lane, i));
    // V8 would box a small integer that came from doubles.
    return value === (value | 0) ? value | 0 : value;
  }

  decode(): NumberArray {
    const values = new Float64Array(this.length);
    writeNumbers(this.vector(), values);
    return values;
  }

  override vector(): NumberVector {
    return numberVector(this.#offsets.array, this.#base, this.#step);
  }

  pick(positions: Positions): Offsets {
    return new Offsets(this.#base, this.#step, this.#offsets.pick(positions));
  }

  override sum(mask: Mask): number {
    if (mask.count === 0) return 0;
    const isExact = (value: number) => Math.abs(value) < EXACT_TERM;
    const laneEnd = this.#valueOf(256 ** this.#offsets.array.BYTES_PER_ELEMENT);
    if (isExact(this.#base) && (isExact(laneEnd) || isExact(this.extremes(mask)[1]))) {
      return this.#base * mask.count + this.#step * this.#offsets.sum(mask);
    }
    // The sum may be rounded, and must be rounded as that of plain doubles is.
    return withScratch((scratch) => {
      const values = scratch.take(Float64Array, this.length);
      writeNumbers(this.vector(), values);
      return kernels().sum(mask, values);
    });
  }

  override extremes(mask: Mask): [number, number] {
    const [least, greatest] = this.#offsets.extremes(mask) as [number, number];
    return [this.#valueOf(least), this.#valueOf(greatest)];
  }

  write(): Part {
    const head = this.#step === 1
      ? [4, Float64Array.of(this.#base)]
      : [9, Float64Array.of(this.#base, this.#step)];
    return [head, this.#offsets.lane, this.#offsets.array];
  }
}

/** Takes the items over. */
export function encodingOfNumbers({ items, base, step }: NumberVector): Encoding {
  const numbers = new Numbers(items);
  return base === 0 && step === 1 ? numbers : new Offsets(base, step, numbers);
}

export function encodeOffsets(values: Values): Encoding | undefined {
  const vector = isNumeric(values) ? narrowerThan(values.BYTES_PER_ELEMENT, values) : undefined;
  return vector && encodingOfNumbers(vector);
}

/** Integers with no base, which saves more than a narrower lane does where they are few. */
export function encodeDirectly(values: Values): Encoding | undefined {
  const range = values.length <= OBJECT_BYTES && integerRange(values);
  return range ? new Numbers(new (integerType(...range))(values as NumberArray)) : undefined;
}

/** The smaller of the two forms that other encodings use for their parts. */
export function simpleEncoding(values: Values): Encoding {
  const plain = plainEncoding(values);
  return plain instanceof Numbers ? encodeOffsets(plain.array) ?? plain : plain;
}

function readItems(input: ByteReader, length: number, base: number, step: number) {
  const offsets = readNumbers(input, length);
  if (!offsets?.isIntegral || offsets.lane % 2 !== 0) return undefined;
  const span = step * (safeRange(offsets.array)?.[1] ?? 0);
  // Adding 0 turns -0 into 0.
  return step > 0 && [base, step, span, base + span].every(Number.isSafeInteger) &&
    new Offsets(base + 0, step, offsets);
}

export const readOffsets: EncodingReader = (input, length) =>
  readItems(input, length, input.f64(), 1);

export const readSteps: EncodingReader = (input, length) =>
  readItems(input, length, input.f64(), input.f64());
