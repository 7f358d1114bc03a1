import type { ByteWriter } from "../../internal/bytes.ts";
import { type NumberArray, widen } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { CONSTANT, Constant } from "./constant.ts";
import { Encoding, type EncodingType } from "./encoding.ts";
import { simpleEncoding } from "./offsets.ts";
import { integerRange } from "./values.ts";

/** Rows between two remembered values, which bounds the cost of reading one row. */
const STRIDE = 32;

/** Integers as a first value and the steps from each to the next. */
class Deltas extends Encoding {
  readonly length: number;
  readonly #first: number;
  readonly #steps: Encoding;
  /** Every `STRIDE`th value; not needed when all steps are the same. */
  readonly #milestones?: Float64Array;

  constructor(first: number, steps: Encoding) {
    super();
    this.length = steps.length + 1;
    this.#first = first;
    this.#steps = steps;
    if (steps instanceof Constant) return;
    const values = this.decode();
    this.#milestones = new Float64Array(Math.ceil(this.length / STRIDE))
      .map((_, i) => values[i * STRIDE]);
  }

  get byteLength(): number {
    return OBJECT_BYTES + this.#steps.byteLength + typedArrayBytes(this.#milestones);
  }

  override get isIntegral(): boolean {
    return true;
  }

  /** Whether no value or difference between values is too large to be exact. */
  get isExact(): boolean {
    const range = integerRange(
      this.#milestones ? this.decode() : Float64Array.of(this.#first, this.get(this.length - 1)),
    );
    return range !== undefined && Number.isSafeInteger(range[1] - range[0]);
  }

  get(i: number): number {
    if (!this.#milestones) return this.#first + i * (this.#steps.get(0) as number);
    let value = this.#milestones[Math.floor(i / STRIDE)];
    for (let step = i - i % STRIDE; step < i; step++) value += this.#steps.get(step) as number;
    return value;
  }

  decode(): Float64Array {
    const values = new Float64Array(this.length);
    values[0] = this.#first;
    values.set(this.#steps.decode() as NumberArray, 1);
    for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
    return values;
  }

  override extremes(mask: Mask): readonly [Scalar, Scalar] {
    if (this.#milestones || !mask.isFull) return super.extremes(mask);
    const last = this.get(this.length - 1);
    return [Math.min(this.#first, last), Math.max(this.#first, last)];
  }

  write(output: ByteWriter): void {
    output.u8(DELTAS.tag);
    output.f64(this.#first);
    this.#steps.write(output);
  }
}

export const DELTAS: EncodingType = {
  tag: 7,
  encode(values) {
    const range = integerRange(values);
    if (!range || values.length < 2 || !Number.isSafeInteger(range[1] - range[0])) return undefined;
    const doubles = widen(values as NumberArray);
    const first = doubles[0];
    const steps = new Float64Array(doubles.length - 1);
    for (let i = 0; i < steps.length; i++) steps[i] = doubles[i + 1] - doubles[i];
    return new Deltas(first, CONSTANT.encode!(steps, Infinity) ?? simpleEncoding(steps));
  },
  read(input, length, readPart) {
    input.expect(length >= 2, "deltas of two values or more");
    const first = input.f64();
    const steps = readPart(length - 1);
    input.expect(steps.isIntegral || integerRange(steps.decode()), "whole steps");
    const deltas = new Deltas(first, steps);
    input.expect(deltas.isExact, "safe integers");
    return deltas;
  },
};
