import type { Part } from "../../internal/bytes.ts";
import { allocateLike, type NumberArray } from "../../internal/lanes.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Vector } from "../vectors/vector.ts";
import { Encoding, type EncodingReader } from "./encoding.ts";
import { simpleEncoding } from "./offsets.ts";
import type { Positions, Values } from "./values.ts";

/** One value, repeated. Its block's bounds answer most questions about it. */
export class Constant extends Encoding {
  readonly #single: Encoding;

  constructor(single: Encoding, length: number) {
    super(length, single.byteLength, single.isIntegral);
    this.#single = single;
  }

  get(): Scalar {
    return this.#single.get(0);
  }

  decode(): Values {
    return allocateLike(this.#single.decode(), this.length).fill(this.get() as number);
  }

  override vector(): Vector {
    const single = this.#single.vector();
    if (single.form !== "numbers") return this.#single.pick(new Uint8Array(this.length)).vector();
    const items = allocateLike(single.items, this.length) as NumberArray;
    return { ...single, items: items.fill(single.items[0]) };
  }

  pick(positions: Positions): Encoding {
    return this.#single.pick(new Uint8Array(positions.length));
  }

  write(): Part {
    return [5, this.#single.write()];
  }
}

export function encodeConstant(values: Values): Encoding | undefined {
  for (let i = 1; i < values.length; i++) if (!Object.is(values[i], values[0])) return undefined;
  return new Constant(simpleEncoding(values.slice(0, 1)), values.length);
}

export const readConstant: EncodingReader = (_input, length, readPart) =>
  new Constant(readPart(1), length);
