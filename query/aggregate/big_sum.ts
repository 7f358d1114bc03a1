import { integerCell } from "../../columns/encodings/big_integers.ts";
import { EXACT_TERM } from "../../columns/encodings/encoding.ts";
import type { Block } from "../../columns/storage/block.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { Mask } from "../../internal/mask.ts";
import { listOf, type Scalar } from "../../internal/scalars.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { type GroupedBatch, stripOf, stripOfValues } from "../batches/batch.ts";
import { halvesOf, nullRowsOf } from "../batches/read.ts";
import type { Input, Setting, Total } from "./aggregate.ts";
import { doubleSpec } from "./specs.ts";
import {
  addendsIn,
  addendsOf,
  addToFirst,
  addToTally,
  divideByCounts,
  ROW_COUNTS,
  startTally,
  type Tally,
} from "./tally.ts";

/** A large integer is added in limbs of this many bits, whose sums stay exact in doubles. */
const LIMB_BITS = 22;
const LIMB_MASK = 2 ** LIMB_BITS - 1;

/** The tally itself has the lowest limb, and small values whole. */
interface BigTally extends Tally {
  /** The other two limbs, once a large value was met. */
  upper?: { readonly middle: Tally; readonly high: Tally; readonly limbs: Float64Array };
  /** Values up to this can be added whole, however many rows a group has. */
  readonly small: number;
  /** What `addAll` added to slot 0. */
  exact: bigint;
}

/** The sum or the mean of a column of 64-bit integers. */
export function sumOfBigIntegers(input: Input, isMean: boolean): Total<BigTally> {
  const { field, column } = input;
  const isSigned = field.kind.array === BigInt64Array;
  return {
    spec: isMean ? doubleSpec(field.isNullable) : { type: field.spec.type },
    inputs: [input],
    knows: [`sum ${column}`, `count ${column}`, ROW_COUNTS],
    toValue: isMean ? undefined : BigInt,

    start(setting?: Setting) {
      const small = 2 ** 52 / (setting?.frame.length ?? 1);
      return { ...startTally(), small, exact: 0n };
    },

    add(tally, batch) {
      const strip = stripOf(batch, column);
      const nullRows = nullRowsOf(batch.workspace, strip);
      if (isWithin(strip.block, tally.small)) {
        addToTally(tally, batch, addendsOf(batch.workspace, strip), nullRows);
      } else {
        addLimbs(tally, batch, halvesOf(batch.workspace, strip), isSigned, nullRows);
      }
    },

    addAll(tally, slab, mask) {
      tally.exact += sumOfBlock(slab.segments[column].block, mask, isSigned);
      addToFirst(tally, 0, mask.count);
    },

    merge(tally, other) {
      tally.exact += other.exact;
      addToFirst(tally, 0, other.totals[1]);
    },

    finish(tally, slots, sums) {
      if (!tally.upper && tally.exact === 0n) {
        for (let i = 0; i < slots.length; i++) sums[i] = tally.totals[2 * slots[i]];
      } else {
        const exact = listOf(slots.length, (i) => exactSum(tally, slots[i]));
        if (!isMean) return { scalars: exact };
        sums.set(exact.map(Number));
      }
      return { scalars: sums, nulls: isMean ? divideByCounts(tally, slots, sums) : undefined };
    },
  };
}

function isWithin(block: Block, bound: number): boolean {
  return block.bounds?.every((value) => Math.abs(Number(value)) < bound) ?? true;
}

function addLimbs(
  tally: BigTally,
  batch: GroupedBatch,
  halves: Int32Array,
  isSigned: boolean,
  nullRows: Uint16Array,
): void {
  tally.upper ??= {
    middle: startTally(),
    high: startTally(),
    limbs: batch.workspace.take(Float64Array, MAX_SLAB_ROWS),
  };
  const limbs = tally.upper.limbs.subarray(0, batch.length);
  for (let i = 0; i < limbs.length; i++) limbs[i] = halves[2 * i] & LIMB_MASK;
  addToTally(tally, batch, addendsIn(limbs), nullRows);
  for (let i = 0; i < limbs.length; i++) {
    limbs[i] = (halves[2 * i] >>> LIMB_BITS | halves[2 * i + 1] << 32 - LIMB_BITS) & LIMB_MASK;
  }
  addToTally(tally.upper.middle, batch, addendsIn(limbs), nullRows);
  const highMask = isSigned ? -1 : -1 >>> 2 * LIMB_BITS - 32;
  for (let i = 0; i < limbs.length; i++) {
    limbs[i] = halves[2 * i + 1] >> 2 * LIMB_BITS - 32 & highMask;
  }
  addToTally(tally.upper.high, batch, addendsIn(limbs), nullRows);
}

function exactSum(tally: BigTally, slot: number): Scalar {
  const limbOf = (limbs: Tally | undefined, place: number) =>
    BigInt(limbs?.totals[2 * slot] ?? 0) << BigInt(place * LIMB_BITS);
  const { upper, exact } = tally;
  return integerCell(exact + limbOf(tally, 0) + limbOf(upper?.middle, 1) + limbOf(upper?.high, 2));
}

/** Drops the null rows from `mask`. */
function sumOfBlock(block: Block, mask: Mask, isSigned: boolean): bigint {
  if (isWithin(block, EXACT_TERM) && block.data.vector().form === "numbers") {
    return BigInt(block.sum(mask));
  }
  const strip = stripOfValues(block, mask);
  return withWorkspace(0, (workspace) => sumOfHalves(halvesOf(workspace, strip), isSigned));
}

/** In quarters, which a slab's worth of cannot overflow a 32-bit integer. */
function sumOfHalves(halves: Int32Array, isSigned: boolean): bigint {
  const topMask = isSigned ? -1 : 0xffff;
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let i = 0; i < halves.length; i += 2) {
    first = first + (halves[i] & 0xffff) | 0;
    second = second + (halves[i] >>> 16) | 0;
    third = third + (halves[i + 1] & 0xffff) | 0;
    fourth = fourth + (halves[i + 1] >> 16 & topMask) | 0;
  }
  return (BigInt(fourth * 2 ** 16 + third) << 32n) + BigInt(second * 2 ** 16 + first);
}
