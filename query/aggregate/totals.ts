import type { Block } from "../../columns/storage/block.ts";
import { EXACT_TERM } from "../../columns/encodings/encoding.ts";
import { isNumeric } from "../../columns/encodings/values.ts";
import type { Field } from "../../columns/schema/field.ts";
import { clearBit, hasBit } from "../../internal/bitfield.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import type { Mask } from "../../internal/mask.ts";
import { type Scalar, sumOf } from "../../internal/scalars.ts";
import type { Execution } from "../plan/execution.ts";
import { checkAggregable, doublesOf, type Extreme, extremeOf } from "./arithmetic.ts";
import { partialsOf } from "./partials.ts";

export function count(execution: Execution): number {
  return sumOf(partialsOf(execution, "count", undefined, (scan) => scan.mask.count), Number);
}

/** Drops the null rows from `mask`. */
function sumOfBlock(field: Field, block: Block, mask: Mask): number | bigint {
  if (field.kind.lane && !field.dictionary) return block.sum(mask);
  block.dropNulls(mask);
  if (field.dictionary) return kernels().sum(mask, doublesOf(field, block));
  const isSmall = block.bounds?.every((bound) => Math.abs(Number(bound)) < EXACT_TERM);
  if (isSmall && isNumeric(block.data.peek())) return BigInt(block.sum(mask));
  return mask.offsets().reduce((sum, offset) => sum + BigInt(block.data.get(offset)), 0n);
}

/** The sum or the mean of a column. */
export function total(
  execution: Execution,
  operation: "sum" | "avg",
  name: string,
): number | bigint | null {
  const column = execution.frame.header.position(name);
  const field = execution.frame.header.fields[column];
  checkAggregable(field, operation);
  // Sums are all numbers or all bigints.
  const zero = (field.kind.lane ? 0 : 0n) as number;
  const partials = partialsOf(execution, operation, column, ({ slab, mask }) => {
    const segment = slab.segments[column];
    // The order of adding integers does not show, so an edited segment need not be copied first.
    const patchwork = field.kind.integers && segment.scanAsPatchwork();
    let sum = zero;
    let count = 0;
    for (const [row, cell] of patchwork?.isAligned ? patchwork.cells : []) {
      if (!hasBit(mask.words, row)) continue;
      clearBit(mask.words, row);
      mask.count--;
      sum += cell as number;
      if (cell !== null) count++;
    }
    sum += sumOfBlock(field, patchwork?.isAligned ? patchwork.base : segment.block, mask) as number;
    return [sum, count + mask.count];
  });
  const sum = partials.reduce((sum, partial) => sum + partial[0], zero);
  const count = sumOf(partials, (partial) => partial[1]);
  return operation === "sum" ? sum : count > 0 ? Number(sum) / count : null;
}

export function extreme(execution: Execution, operation: Extreme, name: string): unknown {
  const column = execution.frame.header.position(name);
  const field = execution.frame.header.fields[column];
  checkAggregable(field, operation);
  const better = (a: Scalar | undefined, b: Scalar | undefined) => extremeOf(operation, a, b);
  const partials = partialsOf(execution, operation, column, ({ slab, mask }) => {
    const block = slab.segments[column].block;
    if (!field.dictionary) {
      return (mask.isFull ? block.bounds : block.extremes(mask))?.[operation === "min" ? 0 : 1];
    }
    block.dropNulls(mask);
    return mask.offsets().reduce<Scalar | undefined>(
      (best, offset) => better(best, field.resolve(block.get(offset)) as Scalar),
      undefined,
    );
  });
  return field.toValue(partials.reduce(better, undefined) ?? null);
}
