import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { type ColumnSpec, FLAG_DICT } from "../../columns/schema/spec.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { checkAggregable, doublesOf, type Extreme, extremeOf } from "./arithmetic.ts";
import { type Labelled, levelOf } from "./level.ts";

/** One value to work out for each group. */
export interface Measure {
  /** The result's column. */
  readonly spec: ColumnSpec;
  /** The column that it reads, unless it is a count. */
  readonly field?: Field;
  /** Given if the result follows from the sum, in row order, and the number of a group's values. */
  readonly ofTotals?: (sum: number, count: number) => unknown;
  start(frame: Frame): Accumulator;
}

interface Accumulator {
  add(rows: Labelled): void;
  result(group: number): unknown;
}

/** A column for some of the values of `field` (the elements, for a tuple). */
export function specLike(field: Field): ColumnSpec {
  const { type, opts, flags } = field.spec;
  const cardinality = field.isTuple || field.spec.cardinality[1] === 1
    ? [Number(!field.isNullable), 1]
    : field.spec.cardinality;
  // Indexes and keys stay behind; the upper bits may matter to a custom type.
  return {
    type,
    cardinality,
    flags: flags & (FLAG_DICT | ~0xffff),
    opts,
    default: cardinality[0] === 0 ? field.spec.default : undefined,
  };
}

/** A measure on each group's sum and count. */
function totalling(
  spec: ColumnSpec,
  ofTotals: NonNullable<Measure["ofTotals"]>,
  field?: Field,
): Measure {
  const start = (frame: Frame): Accumulator => {
    let totals = new Float64Array(0);
    return {
      add(rows) {
        if (totals.length < 2 * rows.groups) {
          const known = totals;
          (totals = new Float64Array(8 * rows.groups)).set(known);
        }
        const block = field && rows.slab.segments[frame.header.position(field.name)].block;
        const values = block && doublesOf(field, block);
        for (let i = 0; i < rows.labels.length; i++) {
          if (block?.isNull(rows.offsets[i])) continue;
          if (values) totals[2 * rows.labels[i]] += values[rows.offsets[i]];
          totals[2 * rows.labels[i] + 1]++;
        }
      },
      result: (group) => ofTotals(totals[2 * group], totals[2 * group + 1]),
    };
  };
  return { spec, field, ofTotals, start };
}

/** A measure that folds each group's non-null scalars, one by one. */
function folding<State>(
  spec: ColumnSpec,
  field: Field,
  fold: (state: State | undefined, scalar: Scalar) => State,
  finish: (state: State | undefined) => unknown,
): Measure {
  const start = (frame: Frame): Accumulator => {
    const states: (State | undefined)[] = [];
    return {
      add(rows) {
        while (states.length < rows.groups) states.push(undefined);
        const block = rows.slab.segments[frame.header.position(field.name)].block;
        for (let i = 0; i < rows.labels.length; i++) {
          const scalar = field.resolve(block.get(rows.offsets[i])) as Scalar | null;
          if (scalar !== null) states[rows.labels[i]] = fold(states[rows.labels[i]], scalar);
        }
      },
      result: (group) => finish(states[group]),
    };
  };
  return { spec, field, start };
}

export const COUNT: Measure = totalling({ type: "u32" }, (_, count) => count);

function sumOrAverage(field: Field, operation: string): Measure {
  checkAggregable(field, operation);
  const isSum = operation === "sum";
  const isBig = field.kind.sum === "bigint";
  const spec = {
    type: isSum && isBig ? field.spec.type : "f64",
    cardinality: [Number(isSum || !field.isNullable), 1],
  };
  const ofTotals = (sum: number | bigint, count: number) =>
    isSum ? sum : count > 0 ? Number(sum) / count : null;
  return !isBig ? totalling(spec, ofTotals, field) : folding<[bigint, number]>(
    spec,
    field,
    ([sum, count] = [0n, 0], scalar) => [sum + BigInt(scalar), count + 1],
    ([sum, count] = [0n, 0]) => ofTotals(sum, count),
  );
}

function extreme(field: Field, operation: string): Measure {
  checkAggregable(field, operation);
  return folding<Scalar | undefined>(
    specLike(field),
    field,
    (best, scalar) => extremeOf(operation as Extreme, best, scalar),
    (best) => field.toValue(best ?? null),
  );
}

/** Counts the parts that splitting a group by the column would give. */
function countDistinct(field: Field): Measure {
  const start = (frame: Frame): Accumulator => {
    const { split, parentOf, cellOf } = levelOf(frame, field, true);
    const counts: number[] = [];
    let part = 0;
    return {
      add(rows) {
        while (counts.length < rows.groups) counts.push(0);
        for (const groups = split(rows).groups; part < groups; part++) {
          if (cellOf(part) !== null) counts[parentOf(part)]++;
        }
      },
      result: (group) => counts[group],
    };
  };
  return { spec: COUNT.spec, field, start };
}

/** Every operation that takes a column. */
export const MEASURES: ReadonlyMap<unknown, (field: Field, operation: string) => Measure> = new Map(
  Object.entries({
    sum: sumOrAverage,
    avg: sumOrAverage,
    min: extreme,
    max: extreme,
    countDistinct,
  }),
);
