import { setBits } from "../../internal/bitfield.ts";
import type { ByteWriter } from "../../internal/bytes.ts";
import { unsignedType, widen } from "../../internal/lanes.ts";
import { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES } from "../../internal/memory.ts";
import { bisect, type Scalar } from "../../internal/scalars.ts";
import type { Test } from "../../internal/tests.ts";
import { Encoding, type EncodingType, EXACT_TERM } from "./encoding.ts";
import { allocateLike, isNumeric, type Values, valuesAt } from "./values.ts";
import { Numbers } from "./numbers.ts";
import { simpleEncoding } from "./offsets.ts";

/** Runs of equal values: each value once, with the position where its run ends. */
class Runs extends Encoding {
  readonly length: number;
  readonly #values: Encoding;
  readonly #ends: Numbers;
  /** The run last read, since rows are mostly read in order. */
  #recent = 0;

  constructor(values: Encoding, ends: Numbers) {
    super();
    this.length = ends.get(ends.length - 1);
    this.#values = values;
    this.#ends = ends;
  }

  get byteLength(): number {
    return OBJECT_BYTES + this.#values.byteLength + this.#ends.byteLength;
  }

  override get isIntegral(): boolean {
    return this.#values.isIntegral;
  }

  #start(run: number): number {
    return run === 0 ? 0 : this.#ends.get(run - 1);
  }

  get(i: number): Scalar {
    const ends = this.#ends;
    if (i >= ends.get(this.#recent) || i < this.#start(this.#recent)) {
      this.#recent = bisect(ends.length, (run) => ends.get(run) <= i);
    }
    return this.#values.get(this.#recent);
  }

  decode(): Values {
    const values = this.#values.decode();
    const decoded = allocateLike(values, this.length);
    for (let run = 0; run < values.length; run++) {
      decoded.fill(values[run] as number, this.#start(run), this.#ends.get(run));
    }
    return decoded;
  }

  override keep(test: Test, mask: Mask): void {
    const runs = Mask.all(this.#values.length);
    const rows = Mask.none(this.length);
    this.#values.keep(test, runs);
    for (const run of runs.offsets()) setBits(rows.words, this.#start(run), this.#ends.get(run));
    mask.and(rows.words);
    runs.release();
    rows.release();
  }

  override sum(mask: Mask): number {
    if (!this.isIntegral) return super.sum(mask);
    let sum = 0;
    for (let run = 0; run < this.#values.length; run++) {
      const value = this.#values.get(run) as number;
      if (Math.abs(value) >= EXACT_TERM) return super.sum(mask);
      sum += value * mask.countRange(this.#start(run), this.#ends.get(run));
    }
    return sum;
  }

  override extremes(mask: Mask): readonly [Scalar, Scalar] {
    if (!mask.isFull) return super.extremes(mask);
    const runs = Mask.all(this.#values.length);
    const extremes = this.#values.extremes(runs);
    runs.release();
    return extremes;
  }

  write(output: ByteWriter): void {
    output.u8(RUNS.tag);
    output.u32(this.#values.length);
    this.#values.write(output);
    this.#ends.write(output);
  }
}

export const RUNS: EncodingType = {
  tag: 6,
  encode(values, bytesToBeat) {
    const scalars = isNumeric(values) ? widen(values) : values;
    const ends: number[] = [];
    for (let i = 1; i <= scalars.length; i++) {
      if (i < scalars.length && Object.is(scalars[i], scalars[i - 1])) continue;
      if (ends.push(i) * 2 > bytesToBeat) return undefined;
    }
    const lasts = new Uint32Array(ends).map((end) => end - 1);
    return new Runs(
      simpleEncoding(valuesAt(values, lasts)),
      new Numbers(new (unsignedType(values.length))(ends)),
    );
  },
  read(input, length, readPart) {
    const count = input.u32();
    input.expect(count >= 1 && count <= length, `1 to ${length} runs`);
    const values = readPart(count);
    const ends = readPart(count);
    input.expect(ends instanceof Numbers && ends.isIntegral, "whole run ends");
    let end = 0;
    const ascend = widen((ends as Numbers).values).every((next) => end < (end = next));
    input.expect(ascend, "ascending run ends");
    input.expect(end === length, `runs of ${length} values in all`);
    return new Runs(values, ends as Numbers);
  },
};
