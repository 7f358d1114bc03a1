// How columns of numbers, dates, booleans, 64-bit integers and codes build their blocks.
import { type Bitfield, packBits } from "../../internal/bitfield.ts";
import { cached } from "../../internal/cached.ts";
import {
  concat,
  FIRST_FLOAT_LANE,
  laneOf,
  type NumberArrayType,
  unsignedType,
} from "../../internal/lanes.ts";
import { sumOf } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { Bits } from "../encodings/bits.ts";
import { Encoding } from "../encodings/encoding.ts";
import { encodingOf } from "../encodings/from_vector.ts";
import { Numbers } from "../encodings/numbers.ts";
import { isNumeric, type Values } from "../encodings/values.ts";
import { fitsLaneOf, narrowest, narrowestOfBig, safeRange, tightened } from "../vectors/narrow.ts";
import { sliceOf } from "../vectors/slice.ts";
import { type BigVector, type NumberVector, numberVector } from "../vectors/vector.ts";
import { writeBig, writeNumbers } from "../vectors/widen.ts";
import type { Storage, Stretch } from "./layout.ts";

/** Some scalars of a block, or a list of them. */
type Run = NumberVector | BigVector | readonly (number | bigint)[];

function runOfValues(values: Values): Run {
  return isNumeric(values) ? numberVector(values) : values as readonly number[];
}

function runsOf(stretches: readonly Stretch[]): Run[] {
  const vectors = new Map<Encoding, NumberVector | BigVector>();
  return stretches.map(({ source, from, to }) => {
    if (!(source instanceof Encoding)) {
      return runOfValues(to - from === source.length ? source : source.slice(from, to));
    }
    const vector = cached(vectors, source, () => source.vector() as NumberVector | BigVector);
    return sliceOf(vector, from, to);
  });
}

const sizeOf = (run: Run): number => "form" in run ? run.items.length : run.length;

function storageOf(join: (runs: readonly Run[], nulls?: Bitfield) => Encoding): Storage {
  return {
    blank: 0,
    join: (parts, nulls) => join(parts.map(runOfValues), nulls),
    stitch: (stretches, nulls) => join(runsOf(stretches), nulls),
  };
}

/** The runs in the lane of their blocks, if those agree and the loose numbers fit it too. */
function joinInLane(runs: readonly Run[]): NumberVector | undefined {
  const model = runs.find((run) => "form" in run) as NumberVector | undefined;
  if (!model || laneOf(model.items) >= FIRST_FLOAT_LANE) return undefined;
  const { base, step } = model;
  const type = model.items.constructor as NumberArrayType;
  const fits = fitsLaneOf(model);
  const parts: ArrayLike<number>[] = [];
  for (const run of runs as readonly (NumberVector | readonly number[])[]) {
    const agrees = "form" in run
      ? run.base === base && run.step === step && run.items instanceof type
      : run.every(fits);
    if (!agrees) return undefined;
    parts.push("form" in run ? run.items : run.map((value) => (value - base) / step));
  }
  return numberVector(concat(type, parts), base, step);
}

/** No run may have a bigint. */
function joinNumbers(runs: readonly Run[], widest: NumberArrayType, nulls?: Bitfield): Encoding {
  const [first] = runs as NumberVector[];
  if (runs.length === 1 && first.base === 0 && first.step === 1) {
    return encodingOf(narrowest(first.items, widest, nulls));
  }
  const inLane = !nulls && joinInLane(runs);
  if (inLane && inLane.items.BYTES_PER_ELEMENT <= widest.BYTES_PER_ELEMENT) {
    return encodingOf(tightened(inLane));
  }
  return withScratch((scratch) => {
    const joined = scratch.take(widest, sumOf(runs, sizeOf));
    let position = 0;
    for (const run of runs) {
      if ("form" in run) writeNumbers(run as NumberVector, joined.subarray(position));
      else joined.set(run as readonly number[], position);
      position += sizeOf(run);
    }
    return encodingOf(narrowest(joined, widest, nulls));
  });
}

/** Each block takes the narrowest lane that holds its values, and `widest` if there is none. */
export function numberStorage(widest: NumberArrayType): Storage {
  return storageOf((runs, nulls) => joinNumbers(runs, widest, nulls));
}

/** For the components of vectors, which are read and written a row at a time. */
export function laneStorage(type: NumberArrayType): Storage {
  return { blank: 0, join: (parts) => new Numbers(concat(type, parts)) };
}

/** Like numbers, until a block has an integer that a double would round. */
export function bigIntegerStorage(
  type: BigInt64ArrayConstructor | BigUint64ArrayConstructor,
): Storage {
  const isBig = (run: Run) =>
    "form" in run ? run.form === "big" : run.some((value) => typeof value === "bigint");
  return storageOf((runs, nulls) => {
    if (!runs.some(isBig)) return joinNumbers(runs, Float64Array, nulls);
    const joined: BigVector = { form: "big", items: new type(sumOf(runs, sizeOf)) };
    let position = 0;
    for (const run of runs) {
      if ("form" in run) writeBig(run, joined.items.subarray(position));
      else joined.items.set(run.map(BigInt), position);
      position += sizeOf(run);
    }
    return encodingOf(narrowestOfBig(joined, nulls));
  });
}

export const BIT_STORAGE: Storage = {
  blank: 0,
  join(parts) {
    const values = concat(Uint8Array, parts) as Uint8Array;
    return new Bits(packBits(values), values.length);
  },
};

/** Dictionary codes, each block as narrow as its own codes allow, and with no base or step. */
export const CODE_STORAGE: Storage = {
  blank: 0,
  join(parts) {
    let greatest = 0;
    for (const part of parts) {
      if (part instanceof Uint8Array) continue;
      if (isNumeric(part)) greatest = Math.max(greatest, safeRange(part)?.[1] ?? 0);
      else for (const code of part) greatest = Math.max(greatest, code as number);
    }
    return new Numbers(concat(unsignedType(greatest), parts));
  },
};
