import { Block } from "../../columns/block.ts";
import { Numbers } from "../../columns/encodings/numbers.ts";
import type { Field } from "../../columns/field.ts";
import { Segment } from "../../columns/segment.ts";
import { fail, show, unexpected } from "../../internal/errors.ts";
import { kernels } from "../../internal/kernels/active.ts";
import type { NumberArray } from "../../internal/lanes.ts";
import type { Rewriter } from "./update.ts";

const AMOUNT = Symbol();
type Increment = ((old: unknown) => unknown) & { [AMOUNT]?: number | bigint };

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
  const add: Increment = (old) => {
    if (old === null) return null;
    if (!canAdd(typeof old, amount)) {
      fail("INVALID_VALUE", `cannot add ${show(amount)} to ${show(old)}`);
    }
    return typeof old === "bigint" ? old + BigInt(amount) : (old as number) + (amount as number);
  };
  add[AMOUNT] = amount;
  return add as <T>(old: T) => T;
}

function canAdd(type: string | undefined, amount: number | bigint): boolean {
  return type === typeof amount || (type === "bigint" && Number.isInteger(amount));
}

/** `general`, or a faster rewriter with the same result if `update` came from `increment`. */
export function withIncrement(field: Field, update: Increment, general: Rewriter): Rewriter {
  const amount = update[AMOUNT];
  if (amount === undefined || field.codec) return general;
  if (!field.isSingle || !canAdd(field.kind.sum, amount)) {
    fail("INVALID_VALUE", `cannot add ${show(amount)} to this ${field.spec.type} column`, {
      column: field.name,
    });
  }
  if (!field.kind.lane || field.dictionary) return general;
  return (segment, offsets, start) =>
    offsets.length > 1 && offsets.length * SPARSE >= segment.length &&
      addByKernel(field, segment, offsets, amount as number) || general(segment, offsets, start);
}

/** Gives up where a sum does not fit, and leaves the message to the general way. */
function addByKernel(
  { layout, kind: { integers, lane } }: Field,
  segment: Segment,
  offsets: Uint16Array,
  amount: number,
): Segment | undefined {
  if (integers && !Number.isInteger(amount)) return undefined;
  const { block, block: { nulls } } = segment;
  const stored = block.data.decode() as NumberArray;
  const values = stored instanceof lane! ? stored : new lane!(stored);
  const present = nulls ? offsets.filter((offset) => !block.isNull(offset)) : offsets;
  const sums = kernels().add(values, present, amount, integers ?? [-Infinity, Infinity]);
  if (sums === values) return segment;
  return sums && Segment.edited(new Block(layout, block.length, new Numbers(sums), nulls));
}
