import type { Part } from "../../internal/bytes.ts";
import { wordsIn } from "../../internal/lanes.ts";
import { typedArrayBytes } from "../../internal/memory.ts";
import { pickHalvesInto } from "../../internal/pick.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { BigVector } from "../vectors/vector.ts";
import { Encoding, type EncodingReader } from "./encoding.ts";
import type { Positions } from "./values.ts";

/** The one cell for an integer: a number if that is exact, so that kernels can scan it. */
export function integerCell(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Plain 64-bit integers, for segments in which some are too large for a double. */
export class BigIntegers extends Encoding {
  readonly #values: BigInt64Array | BigUint64Array;

  constructor(values: BigInt64Array | BigUint64Array) {
    super(values.length, typedArrayBytes(values), false);
    this.#values = values;
  }

  get(i: number): Scalar {
    return integerCell(this.#values[i]);
  }

  decode(): Scalar[] {
    return Array.from(this.#values, integerCell);
  }

  override vector(): BigVector {
    return { form: "big", items: this.#values };
  }

  pick(positions: Positions): BigIntegers {
    const type = this.#values.constructor as BigInt64ArrayConstructor;
    const picked = new type(positions.length);
    pickHalvesInto(wordsIn(this.#values), positions, wordsIn(picked));
    return new BigIntegers(picked);
  }

  write(): Part {
    return [2, Number(this.#values instanceof BigInt64Array), this.#values];
  }
}

export const readBigIntegers: EncodingReader = (input, length) => {
  const type = [BigUint64Array, BigInt64Array][input.u8()];
  return type && new BigIntegers(input.array<BigInt64Array | BigUint64Array>(type, length));
};
