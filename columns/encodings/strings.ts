import type { ByteWriter } from "../../internal/bytes.ts";
import { unsignedType } from "../../internal/lanes.ts";
import { OBJECT_BYTES, scalarArrayBytes } from "../../internal/memory.ts";
import { Encoding, type EncodingType } from "./encoding.ts";
import { Numbers } from "./numbers.ts";

/** Strings are written in batches, as all of them joined may be longer than a string can be. */
const BATCH_CHARACTERS = 2 ** 24;

/** Plain strings in an array. */
export class Strings extends Encoding {
  readonly length: number;
  readonly #values: readonly string[];

  constructor(values: readonly string[]) {
    super();
    this.length = values.length;
    this.#values = values;
  }

  get byteLength(): number {
    return OBJECT_BYTES + scalarArrayBytes(this.#values);
  }

  override get array(): readonly string[] {
    return this.#values;
  }

  get(i: number): string {
    return this.#values[i];
  }

  decode(): readonly string[] {
    return this.#values;
  }

  write(output: ByteWriter): void {
    const lengths = this.#values.map((value) => value.length);
    const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
    output.u8(STRINGS.tag);
    new Numbers(new (unsignedType(longest))(lengths)).write(output);
    let batch = "";
    for (const value of this.#values) {
      if (batch && batch.length + value.length > BATCH_CHARACTERS) {
        output.text(batch);
        batch = "";
      }
      batch += value;
    }
    if (batch) output.text(batch);
  }
}

export const STRINGS: EncodingType = {
  tag: 1,
  read(input, length, readPart) {
    const lengths = readPart(length);
    input.expect(lengths.isIntegral, "whole string lengths");
    const values: string[] = [];
    let batch = "";
    let start = 0;
    for (let i = 0; i < length; i++) {
      const size = lengths.get(i) as number;
      if (size > 0 && start === batch.length) [batch, start] = [input.text(), 0];
      input.expect(size >= 0 && start + size <= batch.length, "a string within its text");
      values.push(batch.slice(start, start += size));
    }
    input.expect(start === batch.length, "no text after the last string");
    return new Strings(values);
  },
};
