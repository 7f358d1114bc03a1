import { setBits } from "../../internal/bitfield.ts";
import type { Part } from "../../internal/bytes.ts";
import { allocateLike, type NumberArray, widen } from "../../internal/lanes.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { everyOffset, Mask, withAllRows } from "../../internal/mask.ts";
import { pickItems } from "../../internal/pick.ts";
import { bisect, type Scalar } from "../../internal/scalars.ts";
import type { Test } from "../../internal/spans.ts";
import type { Vector } from "../vectors/vector.ts";
import { type Encoder, Encoding, type EncodingReader, EXACT_TERM } from "./encoding.ts";
import { narrowNumbers, Numbers } from "./numbers.ts";
import { simpleEncoding } from "./offsets.ts";
import { isNumeric, pickValues, type Positions, type Values } from "./values.ts";

/** Runs are given up where more than this share of a stretch of values begin one. */
const MAX_RUN_SHARE = 0.9;
/** Runs that are shorter on average add up faster decoded than one by one. */
const LONG_RUN = 64;

/** Runs of equal values: each value once, with the position where its run ends. */
class Runs extends Encoding {
  readonly #values: Encoding;
  readonly #ends: Numbers;
  /** The run last read, since rows are mostly read in order. */
  #recent = 0;

  constructor(values: Encoding, ends: Numbers) {
    super(ends.get(ends.length - 1), values.byteLength + ends.byteLength, values.isIntegral);
    this.#values = values;
    this.#ends = ends;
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

  /** Each of `values` as many times as its run is long. */
  #repeat(values: Values): Values {
    const repeated = allocateLike(values, this.length);
    for (let run = 0; run < values.length; run++) {
      repeated.fill(values[run] as number, this.#start(run), this.#ends.get(run));
    }
    return repeated;
  }

  #runOfEachRow(): Positions {
    const count = this.#ends.length;
    const runs = count <= MAX_SLAB_ROWS
      ? everyOffset(count)
      : new Uint32Array(count).map((_, run) => run);
    return this.#repeat(runs) as Positions;
  }

  decode(): Values {
    return this.#repeat(this.#values.decode());
  }

  override vector(): Vector {
    const values = this.#values.vector();
    return values.form === "numbers"
      ? { ...values, items: this.#repeat(values.items) as NumberArray }
      : this.#values.pick(this.#runOfEachRow()).vector();
  }

  pick(positions: Positions): Encoding {
    return this.#values.pick(pickItems(this.#runOfEachRow(), positions));
  }

  override keep(test: Test, mask: Mask): void {
    const runs = Mask.of(this.#values.length);
    const rows = Mask.none(this.length);
    this.#values.keep(test, runs);
    for (const run of runs.offsets()) setBits(rows.words, this.#start(run), this.#ends.get(run));
    mask.take(rows);
    runs.release();
  }

  override sum(mask: Mask): number {
    if (this.#values.length * LONG_RUN > this.length) return super.sum(mask);
    const offsets = mask.offsets();
    let sum = 0;
    for (let run = 0, taken = 0; run < this.#values.length; run++) {
      const value = this.#values.get(run) as number;
      if (!this.isIntegral || Math.abs(value) >= EXACT_TERM) return super.sum(mask);
      const before = taken;
      taken = bisect(offsets.length, (i) => offsets[i] < this.#ends.get(run));
      sum += value * (taken - before);
    }
    return sum;
  }

  override extremes(mask: Mask): readonly [Scalar, Scalar] {
    if (!mask.isFull) return super.extremes(mask);
    return withAllRows(this.#values.length, (runs) => this.#values.extremes(runs));
  }

  write(): Part {
    return [6, Uint32Array.of(this.#values.length), this.#values.write(), this.#ends.write()];
  }
}

/** Where each run ends, unless there are more than `most`. */
function runEnds(values: Values, most: number): number[] | undefined {
  const ends: number[] = [];
  // A stretch at a time, so that giving up early saves the rest.
  for (let start = 0; start < values.length; start += MAX_SLAB_ROWS) {
    const end = Math.min(start + MAX_SLAB_ROWS, values.length);
    const stretch = isNumeric(values)
      ? widen(values.subarray(start, end + 1))
      : values.slice(start, end + 1);
    const before = ends.length;
    for (let i = 1; i <= end - start; i++) {
      if (!Object.is(stretch[i], stretch[i - 1])) ends.push(start + i);
    }
    const isHopeless = ends.length - before > MAX_SLAB_ROWS * MAX_RUN_SHARE;
    if (ends.length > most || isHopeless) return undefined;
  }
  return ends;
}

export const encodeRuns: Encoder = (values, bytesToBeat) => {
  // A run takes a value and an end: three bytes at the very least.
  const ends = runEnds(values, bytesToBeat / 3);
  if (!ends) return undefined;
  const lasts = new Uint32Array(ends).map((end) => end - 1);
  return new Runs(simpleEncoding(pickValues(values, lasts)), narrowNumbers(ends, values.length));
};

export const readRuns: EncodingReader = (input, length, readPart) => {
  const count = input.u32();
  if (count === 0 || count > length) return undefined;
  const values = readPart(count);
  const ends = readPart(count);
  if (!(ends instanceof Numbers) || !ends.isIntegral) return undefined;
  const ascend = widen(ends.array).every((end, run, all) => end > (all[run - 1] ?? 0));
  return ascend && ends.get(count - 1) === length ? new Runs(values, ends) : undefined;
};
