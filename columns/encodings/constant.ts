import type { ByteWriter } from "../../internal/bytes.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Test } from "../../internal/tests.ts";
import { Encoding, type EncodingType, EXACT_TERM } from "./encoding.ts";
import { allocateLike, type Values } from "./values.ts";
import { simpleEncoding } from "./offsets.ts";

/** One value, repeated. */
export class Constant extends Encoding {
  readonly length: number;
  readonly value: Scalar;
  readonly #single: Encoding;

  constructor(single: Encoding, length: number) {
    super();
    this.length = length;
    this.value = single.get(0);
    this.#single = single;
  }

  get byteLength(): number {
    return OBJECT_BYTES + this.#single.byteLength;
  }

  override get isIntegral(): boolean {
    return this.#single.isIntegral;
  }

  get(): Scalar {
    return this.value;
  }

  decode(): Values {
    return allocateLike(this.#single.decode(), this.length).fill(this.value as number);
  }

  override keep(test: Test, mask: Mask): void {
    if (!test.has(this.value)) mask.clear();
  }

  override sum(mask: Mask): number {
    const value = this.value as number;
    return this.isIntegral && Math.abs(value) < EXACT_TERM ? value * mask.count : super.sum(mask);
  }

  override extremes(): [Scalar, Scalar] {
    return [this.value, this.value];
  }

  write(output: ByteWriter): void {
    output.u8(CONSTANT.tag);
    this.#single.write(output);
  }
}

export const CONSTANT: EncodingType = {
  tag: 5,
  encode(values) {
    const first = values[0];
    for (let i = 1; i < values.length; i++) if (!Object.is(values[i], first)) return undefined;
    return new Constant(simpleEncoding(values.slice(0, 1)), values.length);
  },
  read: (_input, length, readPart) => new Constant(readPart(1), length),
};
