import { encodingOf } from "../../columns/encodings/from_vector.ts";
import type { Kind } from "../../columns/kinds/kind.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Block } from "../../columns/storage/block.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { tightened } from "../../columns/vectors/narrow.ts";
import type { NumberVector } from "../../columns/vectors/vector.ts";
import { writeNumbers } from "../../columns/vectors/widen.ts";
import { fail, show, unexpected } from "../../internal/errors.ts";
import { FIRST_FLOAT_LANE, laneOf, laneRange, type NumberArray } from "../../internal/lanes.ts";
import { withScratch } from "../../internal/scratch.ts";
import { specialised } from "../../internal/specialise.ts";
import { SHORTCUT, type Update } from "./patch.ts";
import type { Rewriter } from "./update.ts";

/** Below one row in this many, copying the whole segment does not pay. */
const SPARSE = 4096;

/**
 * A patch value that adds `amount`, without a call for each row. Null stays null.
 *
 * @example
 * ```ts
 * import { increment, Table } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * const table = Table.from([{ hits: 1 }, { hits: 5 }]);
 * table.query().update({ hits: increment(2) });
 * assertEquals([...table.columns.hits], [3, 7]);
 * ```
 */
export function increment(
  amount: number | bigint,
): <T extends number | bigint | null>(old: T) => T {
  if (typeof amount !== "number" && typeof amount !== "bigint") {
    unexpected("INVALID_VALUE", "a number or a bigint to increment by", amount);
  }
  const add: Update = (old) => {
    if (old === null) return null;
    if (!canAdd(typeof old, amount)) {
      fail("INVALID_VALUE", `cannot add ${show(amount)} to ${show(old)}`);
    }
    return typeof old === "bigint" ? old + BigInt(amount) : (old as number) + (amount as number);
  };
  add[SHORTCUT] = (field, general) => rewriterFor(field, amount, general);
  return add as <T>(old: T) => T;
}

function canAdd(type: string | undefined, amount: number | bigint): boolean {
  return type === typeof amount || (type === "bigint" && Number.isInteger(amount));
}

function rewriterFor(field: Field, amount: number | bigint, general: Rewriter): Rewriter {
  const { bare, isSingle, kind, dictionary, spec, name } = field;
  if (bare) return general;
  if (!isSingle || !canAdd(kind.sum, amount)) {
    fail("INVALID_VALUE", `cannot add ${show(amount)} to this ${spec.type} column`, name);
  }
  const needsIntegers = kind.integers || !kind.lane;
  if (dictionary || (needsIntegers && !Number.isSafeInteger(Number(amount)))) return general;
  return (segment, offsets, start) => {
    const isDense = offsets.length > 1 && offsets.length * SPARSE >= segment.length;
    const added = isDense ? addToCopy(kind, segment.block, offsets, Number(amount)) : undefined;
    if (!added) return general(segment, offsets, start);
    return added === segment.block ? segment : Segment.edited(added);
  };
}

/** Says whether a value changed, or nothing if a sum leaves the range. */
function addAt(
  values: NumberArray,
  rows: Uint16Array,
  amount: number,
  min: number,
  max: number,
): boolean | undefined {
  let differs = false;
  for (let i = 0; i < rows.length; i++) {
    const old = values[rows[i]];
    const sum = old + amount;
    if (sum < min || sum > max) return undefined;
    values[rows[i]] = sum;
    if (!Object.is(old, values[rows[i]])) differs = true;
  }
  return differs;
}

/** Gives up where a sum does not fit, and leaves the message to the general way. */
function addToCopy(
  kind: Kind,
  block: Block,
  offsets: Uint16Array,
  amount: number,
): Block | undefined {
  const vector = block.data.vector();
  if (vector.form !== "numbers") return undefined;
  const rows = block.nulls ? offsets.filter((offset) => !block.isNull(offset)) : offsets;
  const added = rows.length > 0 && addInLane(kind, vector, rows, amount);
  if (added) return block.with(encodingOf(tightened(added)));

  const [min, max] = kind.integers ?? (kind.lane ? [-Infinity, Infinity] : kind.someIntegers!);
  return withScratch((scratch) => {
    const values = scratch.take<NumberArray>(kind.lane ?? Float64Array, block.length);
    writeNumbers(vector, values);
    const differs = specialised(addAt, values)(values, rows, amount, min, max);
    if (differs === undefined) return undefined;
    return differs ? block.with(block.layout.storage.join([values], block.nulls)) : block;
  });
}

/** The sums with the same base, step and lane, if they all fit those and are not the old values. */
function addInLane(
  kind: Kind,
  vector: NumberVector,
  rows: Uint16Array,
  amount: number,
): NumberVector | undefined {
  const { base, step } = vector;
  const lane = laneOf(vector.items);
  if (lane >= FIRST_FLOAT_LANE || amount === 0 || amount % step !== 0) return undefined;
  const [first, last] = laneRange(vector.items);
  const [least, greatest] = kind.integers ?? kind.someIntegers!;
  const room = Math.min(greatest - base, Number.MAX_SAFE_INTEGER);
  const min = Math.max(first, Math.ceil((least - base) / step));
  const max = Math.min(last, Math.floor(room / step));
  const items = vector.items.slice();
  const fits = specialised(addAt, items)(items, rows, amount / step, min, max);
  return fits ? { ...vector, items } : undefined;
}
