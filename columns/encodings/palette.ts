import type { ByteWriter } from "../../internal/bytes.ts";
import { kernels } from "../../internal/kernels/active.ts";
import { type NumberArray, unsignedType } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { type Test, testOnCodes } from "../../internal/tests.ts";
import { Encoding, type EncodingType } from "./encoding.ts";
import { canGather, type Values, valuesAt } from "./values.ts";
import { Numbers } from "./numbers.ts";
import { simpleEncoding } from "./offsets.ts";
import { rankValues } from "./ranks.ts";

/** A dictionary that is local to one segment: its distinct values, and a narrow code a row. */
class Palette extends Encoding {
  readonly length: number;
  readonly #entries: Encoding;
  readonly #codes: Numbers;

  constructor(entries: Encoding, codes: Numbers) {
    super();
    this.length = codes.length;
    this.#entries = entries;
    this.#codes = codes;
  }

  get byteLength(): number {
    return OBJECT_BYTES + this.#entries.byteLength + this.#codes.byteLength;
  }

  override get isIntegral(): boolean {
    return this.#entries.isIntegral;
  }

  get(i: number): Scalar {
    return this.#entries.get(this.#codes.get(i));
  }

  decode(): Values {
    return valuesAt(this.#entries.decode(), this.#codes.values);
  }

  override peek(): Values {
    const entries = this.#entries.decode();
    const codes = this.#codes.values;
    return canGather(entries, codes)
      ? kernels().gather(entries as NumberArray, codes as Uint8Array)
      : this.decode();
  }

  override keep(test: Test, mask: Mask): void {
    const entries = this.#entries;
    this.#codes.keep(testOnCodes(test, entries.length, (code) => entries.get(code)), mask);
  }

  write(output: ByteWriter): void {
    output.u8(PALETTE.tag);
    output.u32(this.#entries.length);
    this.#entries.write(output);
    this.#codes.write(output);
  }
}

export const PALETTE: EncodingType = {
  tag: 8,
  encode(values, bytesToBeat) {
    if (values.length >= bytesToBeat) return undefined;
    // Ranking would merge -0 with 0.
    for (let i = 0; i < values.length; i++) if (Object.is(values[i], -0)) return undefined;
    const { distinct, ranks } = rankValues(values);
    const codes = new (unsignedType(distinct.length - 1))(ranks);
    return new Palette(simpleEncoding(distinct), new Numbers(codes));
  },
  read(input, length, readPart) {
    const count = input.u32();
    input.expect(count >= 1 && count <= length, `1 to ${length} entries`);
    const entries = readPart(count);
    const codes = readPart(length);
    const range = codes instanceof Numbers && codes.integerRange();
    input.expect(range && range[0] >= 0 && range[1] < count, `codes below ${count}`);
    return new Palette(entries, codes as Numbers);
  },
};
