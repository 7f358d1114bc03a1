import type { Block } from "../../columns/block.ts";
import { EXACT_TERM } from "../../columns/encodings/encoding.ts";
import { isNumeric } from "../../columns/encodings/values.ts";
import type { Field } from "../../columns/field.ts";
import type { Segment } from "../../columns/segment.ts";
import { kernels } from "../../internal/kernels/active.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Run } from "../run.ts";
import { checkAggregable, doublesOf, extremeOf } from "./arithmetic.ts";
import { partialsOf } from "./partials.ts";

export function count(run: Run): number {
  let total = 0;
  for (const part of partialsOf(run, "count", undefined, (scan) => scan.mask.count)) total += part;
  return total;
}

function partialsOfColumn<T>(
  run: Run,
  operation: string,
  name: string,
  compute: (field: Field, segment: Segment, mask: Mask) => T,
): [Field, T[]] {
  const column = run.frame.header.position(name);
  const field = run.frame.header.fields[column];
  checkAggregable(field, operation);
  const partials = partialsOf(run, operation, column, ({ slab, mask }) => {
    return compute(field, slab.segments[column], mask);
  });
  return [field, partials];
}

/** Drops the null rows from `mask`. */
function sumOfBlock(field: Field, block: Block, mask: Mask): number | bigint {
  if (field.kind.sum === "number" && !field.dictionary) return block.sum(mask);
  if (field.dictionary) {
    block.dropNulls(mask);
    return kernels().sum(mask, doublesOf(field, block));
  }
  const isSmall = block.bounds?.every((bound) => Math.abs(Number(bound)) < EXACT_TERM);
  if (isSmall && isNumeric(block.data.decode())) return BigInt(block.sum(mask));
  block.dropNulls(mask);
  let sum = 0n;
  for (const offset of mask.offsets()) sum += BigInt(block.data.get(offset));
  return sum;
}

function sumAndCount(run: Run, operation: string, name: string): [number | bigint, number] {
  const [field, partials] = partialsOfColumn(run, operation, name, (field, segment, mask) => {
    const patched = field.kind.integers && segment.patchwork?.total(mask);
    return patched ?? { sum: sumOfBlock(field, segment.block, mask), count: mask.count };
  });
  // Both are numbers or both are bigints.
  let sum = (field.kind.sum === "bigint" ? 0n : 0) as number;
  let count = 0;
  for (const partial of partials) {
    sum += partial.sum as number;
    count += partial.count;
  }
  return [sum, count];
}

export function sum(run: Run, name: string): number | bigint {
  return sumAndCount(run, "sum", name)[0];
}

export function average(run: Run, name: string): number | null {
  const [sum, count] = sumAndCount(run, "avg", name);
  return count === 0 ? null : Number(sum) / count;
}

export function extreme(run: Run, operation: "min" | "max", name: string): unknown {
  const better = (a: Scalar | undefined, b: Scalar | undefined) =>
    a === undefined || b === undefined ? a ?? b : extremeOf(operation, a, b);
  const [field, partials] = partialsOfColumn(
    run,
    operation,
    name,
    ({ dictionary }, { block }, mask) => {
      if (!dictionary) return block.extremes(mask)?.[operation === "min" ? 0 : 1];
      block.dropNulls(mask);
      let best: Scalar | undefined;
      for (const offset of mask.offsets()) {
        best = better(best, dictionary.values[block.data.get(offset) as number]);
      }
      return best;
    },
  );
  return field.toValue(partials.reduce(better, undefined) ?? null);
}
