import type { ByteWriter } from "../../internal/bytes.ts";
import { LANES, type NumberArray, unsignedType, widen } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES } from "../../internal/memory.ts";
import { spansTest, type Test } from "../../internal/tests.ts";
import { Encoding, type EncodingType, EXACT_TERM } from "./encoding.ts";
import { integerRange, integerType, type Values } from "./values.ts";
import { Numbers } from "./numbers.ts";
import { plainEncoding } from "./plain.ts";

/** Integers as narrow offsets from a base, scanned by the narrow kernels. */
class Offsets extends Encoding {
  readonly length: number;
  readonly #base: number;
  readonly #offsets: Numbers;

  constructor(base: number, offsets: NumberArray) {
    super();
    this.length = offsets.length;
    this.#base = base;
    this.#offsets = new Numbers(offsets);
  }

  get byteLength(): number {
    return OBJECT_BYTES + this.#offsets.byteLength;
  }

  override get isIntegral(): boolean {
    return true;
  }

  get(i: number): number {
    return this.#base + this.#offsets.get(i);
  }

  decode(): NumberArray {
    const base = this.#base;
    const { values } = this.#offsets;
    const type = integerType(base, base + 256 ** values.BYTES_PER_ELEMENT - 1);
    if (type === Float64Array) {
      const doubles = new Float64Array(values);
      for (let i = 0; i < doubles.length; i++) doubles[i] += base;
      return doubles;
    }
    // Sums that wrap around in 32 bits come right again in an unsigned array.
    const words = new Int32Array(values);
    for (let i = 0; i < words.length; i++) words[i] += base;
    return type === Int32Array ? words : new type(words);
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
    const [least, greatest] = this.#offsets.extremes(mask) as [number, number];
    return [this.#base + least, this.#base + greatest];
  }

  write(output: ByteWriter): void {
    output.u8(OFFSETS.tag);
    output.f64(this.#base);
    output.u8(this.#offsets.lane);
    output.array(this.#offsets.values);
  }
}

function encode(values: Values): Encoding | undefined {
  const range = integerRange(values);
  if (!range || range[1] - range[0] >= 2 ** 32) return undefined;
  const [base, greatest] = range;
  const type = unsignedType(greatest - base);
  if (type.BYTES_PER_ELEMENT >= (values as NumberArray).BYTES_PER_ELEMENT) return undefined;
  const direct = integerType(base, greatest);
  if (direct.BYTES_PER_ELEMENT === type.BYTES_PER_ELEMENT) {
    return new Numbers(new direct(values as NumberArray));
  }
  const doubles = widen(values as NumberArray);
  const offsets = new Uint32Array(doubles.length);
  for (let i = 0; i < doubles.length; i++) offsets[i] = doubles[i] - base;
  return new Offsets(base, new type(offsets));
}

/** The smaller of the two forms that other encodings use for their parts. */
export function simpleEncoding(values: Values): Encoding {
  const plain = plainEncoding(values);
  return (plain instanceof Numbers && encode(plain.values)) || plain;
}

export const OFFSETS: EncodingType = {
  tag: 4,
  encode,
  read(input, length) {
    const base = input.f64();
    const lane = input.u8();
    input.expect(Number.isSafeInteger(base), "a whole base");
    input.expect(lane === 0 || lane === 2 || lane === 4, "unsigned offsets");
    const offsets = input.array(LANES[lane], length);
    const room = Number.MAX_SAFE_INTEGER - base;
    input.expect(room >= 2 ** 32 || offsets.every((offset) => offset <= room), "safe integers");
    return new Offsets(base + 0, offsets);
  },
};
