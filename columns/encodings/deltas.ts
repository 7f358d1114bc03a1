import type { Part } from "../../internal/bytes.ts";
import { concat, type NumberArray, widen } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { typedArrayBytes } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { narrowest } from "../vectors/narrow.ts";
import type { NumberVector } from "../vectors/vector.ts";
import { Constant, encodeConstant } from "./constant.ts";
import { type Encoder, Encoding, type EncodingReader } from "./encoding.ts";
import { encodingOfNumbers, simpleEncoding } from "./offsets.ts";
import { integerRange, type Positions, type Values } from "./values.ts";

/** Rows between two remembered values, which bounds the cost of reading one row. */
const STRIDE = 32;

function addUp(first: number, steps: Encoding): NumberArray {
  const values = concat(Float64Array, [[first], steps.decode()]);
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

function milestonesOf(values: NumberArray): NumberArray {
  return new Float64Array(Math.ceil(values.length / STRIDE)).map((_, i) => values[i * STRIDE]);
}

/** Whether all are integers, and none of them or of their differences is too large to be exact. */
function areExact(values: Values): boolean {
  const range = integerRange(values);
  return !!range && Number.isSafeInteger(range[1] - range[0]);
}

/** Integers as a first value and the steps from each to the next. */
class Deltas extends Encoding {
  readonly #first: number;
  readonly #steps: Encoding;
  /** Every `STRIDE`th value; not needed when all steps are the same. */
  readonly #milestones: NumberArray | undefined;

  constructor(first: number, steps: Encoding) {
    const milestones = steps instanceof Constant ? undefined : milestonesOf(addUp(first, steps));
    super(steps.length + 1, steps.byteLength + typedArrayBytes(milestones), true);
    this.#first = first;
    this.#steps = steps;
    this.#milestones = milestones;
  }

  get(i: number): number {
    if (!this.#milestones) return this.#first + i * (this.#steps.get(0) as number);
    let value = this.#milestones[Math.floor(i / STRIDE)];
    for (let step = i - i % STRIDE; step < i; step++) value += this.#steps.get(step) as number;
    return value;
  }

  decode(): NumberArray {
    return addUp(this.#first, this.#steps);
  }

  override vector(): NumberVector {
    return narrowest(this.decode());
  }

  pick(positions: Positions): Encoding {
    return encodingOfNumbers(this.vector()).pick(positions);
  }

  override extremes(mask: Mask): readonly [Scalar, Scalar] {
    if (this.#milestones || !mask.isFull) return super.extremes(mask);
    const last = this.get(this.length - 1);
    return [Math.min(this.#first, last), Math.max(this.#first, last)];
  }

  write(): Part {
    return [7, Float64Array.of(this.#first), this.#steps.write()];
  }
}

export const encodeDeltas: Encoder = (values, bytesToBeat) => {
  if (values.length < 2 || !areExact(values)) return undefined;
  const doubles = widen(values as NumberArray);
  const steps = doubles.slice(1);
  for (let i = 0; i < steps.length; i++) steps[i] -= doubles[i];
  const encoded = encodeConstant(steps) ?? simpleEncoding(steps);
  return encoded.byteLength < bytesToBeat ? new Deltas(doubles[0], encoded) : undefined;
};

export const readDeltas: EncodingReader = (input, length, readPart) => {
  const first = input.f64();
  const steps = length > 1 && readPart(length - 1);
  if (!steps || !(steps.isIntegral || integerRange(steps.decode()))) return undefined;
  const deltas = new Deltas(first, steps);
  const extremes = steps instanceof Constant
    ? Float64Array.of(first, deltas.get(length - 1))
    : deltas.decode();
  return areExact(extremes) && deltas;
};
