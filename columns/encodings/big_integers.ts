import type { ByteWriter } from "../../internal/bytes.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { Encoding, type EncodingType } from "./encoding.ts";

/** The one cell for an integer: a number if that is exact, so that kernels can scan it. */
export function integerCell(value: bigint): number | bigint {
  const near = Number(value);
  return Number.isSafeInteger(near) ? near : value;
}

/** Plain 64-bit integers, for segments in which some are too large for a double. */
export class BigIntegers extends Encoding {
  readonly length: number;
  readonly #values: BigInt64Array | BigUint64Array;

  constructor(values: BigInt64Array | BigUint64Array) {
    super();
    this.length = values.length;
    this.#values = values;
  }

  static of(cells: readonly Scalar[]): BigIntegers {
    const type = cells.some((cell) => (cell as bigint) < 0) ? BigInt64Array : BigUint64Array;
    return new BigIntegers(new type(cells.map(BigInt)));
  }

  get byteLength(): number {
    return OBJECT_BYTES + typedArrayBytes(this.#values);
  }

  get(i: number): Scalar {
    return integerCell(this.#values[i]);
  }

  decode(): Scalar[] {
    return Array.from(this.#values, integerCell);
  }

  write(output: ByteWriter): void {
    output.u8(BIG_INTEGERS.tag);
    output.u8(Number(this.#values instanceof BigInt64Array));
    output.array(this.#values);
  }
}

export const BIG_INTEGERS: EncodingType = {
  tag: 2,
  read(input, length) {
    const type = [BigUint64Array, BigInt64Array][input.u8()];
    input.expect(type, "0 for unsigned or 1 for signed");
    return new BigIntegers(new type(input.buffer(8 * length)));
  },
};
