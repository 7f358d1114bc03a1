import type { Field } from "../../columns/schema/field.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { fail, show, unexpected } from "../../internal/errors.ts";
import { generate } from "../../internal/generate.ts";
import type { NumberArray } from "../../internal/lanes.ts";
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
  if (!kind.lane || dictionary || (kind.integers && !Number.isInteger(amount))) return general;
  return (segment, offsets, start) => {
    const isDense = offsets.length > 1 && offsets.length * SPARSE >= segment.length;
    const added = isDense ? addToCopy(field, segment, offsets, amount as number) : undefined;
    return added ?? general(segment, offsets, start);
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
  for (const row of rows) {
    const old = values[row];
    if (old + amount < min || old + amount > max) return undefined;
    values[row] += amount;
    differs ||= !Object.is(old, values[row]);
  }
  return differs;
}

/** A copy of `addAt` for one type, as a loop is fast only while it meets one kind of array. */
const addAtFor = (type: string) =>
  generate<typeof addAt>(`/* ${type} */ (values, rows, amount, min, max) => {
    let differs = false;
    for (let i = 0; i < rows.length; i++) {
      const old = values[rows[i]];
      const sum = old + amount;
      if (sum < min || sum > max) return undefined;
      values[rows[i]] = sum;
      differs ||= !Object.is(old, values[rows[i]]);
    }
    return differs;
  }`);

/** Gives up where a sum does not fit, and leaves the message to the general way. */
function addToCopy(
  { kind }: Field,
  segment: Segment,
  offsets: Uint16Array,
  amount: number,
): Segment | undefined {
  const { block } = segment;
  const [min, max] = kind.integers ?? [-Infinity, Infinity];
  const values = new kind.lane!(block.data.decode() as NumberArray);
  const rows = block.nulls ? offsets.filter((offset) => !block.isNull(offset)) : offsets;
  const add = addAtFor(kind.name) ?? addAt;
  const differs = add(values, rows, amount, min, max);
  if (differs === undefined) return undefined;
  return differs
    ? Segment.edited(block.with(block.layout.storage.join([values], block.nulls)))
    : segment;
}
