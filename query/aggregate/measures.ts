import type { Block } from "../../columns/block.ts";
import type { Field } from "../../columns/field.ts";
import type { Frame } from "../../columns/frame.ts";
import { type ColumnSpec, FLAG_DICT, OPTIONAL, REQUIRED } from "../../columns/spec.ts";
import { PairTable } from "../../internal/hash.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { checkAggregable, doublesOf, extremeOf } from "./arithmetic.ts";
import { Distinct, type Labelled } from "./distinct.ts";

/** Works out one value for each group. */
export interface Measure {
  /** The result's column. */
  readonly spec: ColumnSpec;
  /** Takes in rows that are labelled with their groups, of which there are `groups` so far. */
  add(rows: Labelled, groups: number, block: Block | undefined): void;
  result(groups: number): ArrayLike<unknown>;
}

/** `totals`, or a longer copy of it if it has fewer than `length` entries. */
function withRoom(totals: Float64Array, length: number): Float64Array {
  if (totals.length >= length) return totals;
  const longer = new Float64Array(Math.max(length, 4 * totals.length));
  longer.set(totals);
  return longer;
}

/** A column for some of the values of `field` (the elements, for a tuple). */
export function specLike({ spec, isTuple, isNullable, isSingle }: Field): ColumnSpec {
  const { type, opts, flags } = spec;
  const single = isNullable ? OPTIONAL : REQUIRED;
  const cardinality = isTuple || isSingle ? single : spec.cardinality;
  const needsDefault = cardinality[0] === 0 && !isNullable;
  // Indexes and keys stay behind; the upper bits may matter to a custom type.
  return {
    type,
    cardinality,
    flags: flags & (FLAG_DICT | ~0xffff),
    opts,
    ...(needsDefault && { default: spec.default }),
  };
}

export class Count implements Measure {
  readonly spec: ColumnSpec = { type: "u32" };
  counts: Float64Array = new Float64Array(0);

  add({ labels }: Labelled, groups: number): void {
    const counts = this.counts = withRoom(this.counts, groups);
    for (let i = 0; i < labels.length; i++) counts[labels[i]]++;
  }

  result(groups: number): Float64Array {
    return this.counts.subarray(0, groups);
  }
}

/** `sum` or `avg` of numbers, added in row order. */
export class Sum implements Measure {
  readonly spec: ColumnSpec;
  /** Each group's sum, then its count. */
  totals: Float64Array = new Float64Array(0);
  readonly #field: Field;
  readonly #isAverage: boolean;

  constructor(field: Field, isAverage: boolean) {
    this.spec = { type: "f64", cardinality: isAverage && field.isNullable ? OPTIONAL : REQUIRED };
    this.#field = field;
    this.#isAverage = isAverage;
  }

  add({ offsets, labels }: Labelled, groups: number, block: Block): void {
    const totals = this.totals = withRoom(this.totals, 2 * groups);
    const values = doublesOf(this.#field, block);
    for (let i = 0; i < labels.length; i++) {
      if (block.isNull(offsets[i])) continue;
      totals[2 * labels[i]] += values[offsets[i]];
      totals[2 * labels[i] + 1]++;
    }
  }

  result(groups: number): ArrayLike<number | null> {
    const { totals } = this;
    const results = new Float64Array(groups);
    for (let group = 0; group < groups; group++) {
      results[group] = totals[2 * group] / (this.#isAverage ? totals[2 * group + 1] : 1);
    }
    if (!this.#isAverage || !this.#field.isNullable) return results;
    return Array.from(results, (average, group) => totals[2 * group + 1] > 0 ? average : null);
  }
}

/** A measure that folds each group's non-null scalars, one by one. */
function folding<State>(
  field: Field,
  spec: ColumnSpec,
  fold: (state: State | undefined, scalar: Scalar) => State,
  finish: (state: State | undefined) => unknown,
): Measure {
  const states: (State | undefined)[] = [];
  return {
    spec,
    add({ offsets, labels }, groups, block) {
      while (states.length < groups) states.push(undefined);
      for (let i = 0; i < labels.length; i++) {
        const scalar = field.resolve(block!.get(offsets[i])) as Scalar | null;
        if (scalar !== null) states[labels[i]] = fold(states[labels[i]], scalar);
      }
    },
    result: () => states.map(finish),
  };
}

function sumOrAverage(operation: "sum" | "avg", field: Field): Measure {
  checkAggregable(field, operation);
  const ofNumbers = new Sum(field, operation === "avg");
  if (field.kind.sum === "number") return ofNumbers;
  return folding<[bigint, number]>(
    field,
    operation === "sum" ? { type: field.spec.type } : ofNumbers.spec,
    ([sum, count] = [0n, 0], scalar) => [sum + BigInt(scalar), count + 1],
    ([sum, count] = [0n, 0]) => operation === "sum" ? sum : count > 0 ? Number(sum) / count : null,
  );
}

function extreme(operation: "min" | "max", field: Field): Measure {
  checkAggregable(field, operation);
  return folding<Scalar>(
    field,
    specLike(field),
    (best, scalar) => best === undefined ? scalar : extremeOf(operation, best, scalar),
    (best) => field.toValue(best ?? null),
  );
}

function countDistinct(field: Field, frame: Frame): Measure {
  const distinct = new Distinct(frame, field);
  const seen = new PairTable();
  let counts: Float64Array = new Float64Array(0);
  return {
    spec: { type: "u32" },
    add({ offsets, labels }, groups, block) {
      counts = withRoom(counts, groups);
      const { ids, from } = distinct.find(block!, offsets);
      for (let i = 0; i < ids.length; i++) {
        const group = labels[from ? from[i] : i];
        const known = seen.size;
        if (distinct.cells[ids[i]] !== null && seen.idOf(group, ids[i]) === known) counts[group]++;
      }
    },
    result: (groups) => counts.subarray(0, groups),
  };
}

/** Every operation that takes a column. */
export const MEASURES: ReadonlyMap<unknown, (field: Field, frame: Frame) => Measure> = new Map([
  ["sum", (field: Field) => sumOrAverage("sum", field)],
  ["avg", (field: Field) => sumOrAverage("avg", field)],
  ["min", (field: Field) => extreme("min", field)],
  ["max", (field: Field) => extreme("max", field)],
  ["countDistinct", countDistinct],
]);
