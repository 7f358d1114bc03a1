import type { Kind } from "../../columns/kinds/kind.ts";
import type { Field } from "../../columns/schema/field.ts";
import { checkRanged } from "../../columns/schema/supports.ts";
import { unexpected } from "../../internal/errors.ts";
import { type Cell, compareCells, type Scalar } from "../../internal/scalars.ts";
import { NOTHING, rangeTest, successor, type Test } from "../../internal/spans.ts";
import type { Context, Target, TermCompiler } from "../plan/context.ts";
import type { Step } from "../plan/step.ts";
import { endsOf } from "./position.ts";
import { stepOnScalars } from "./test_step.ts";

/** Which end of a range each comparison sets, and whether the bound itself is within it. */
const COMPARISONS = {
  gt: { isLower: true, isInclusive: false },
  gte: { isLower: true, isInclusive: true },
  lt: { isLower: false, isInclusive: false },
  lte: { isLower: false, isInclusive: true },
};

export type Comparison = keyof typeof COMPARISONS;

export const COMPARISON_NAMES: readonly string[] = Object.keys(COMPARISONS);

export function isComparison(operator: string): operator is Comparison {
  return Object.hasOwn(COMPARISONS, operator);
}

/** One end of a range. */
export interface Limit {
  readonly comparison: Comparison;
  readonly bound: Cell;
}

export function wrongOperand(field: Field, operation: string, operand: unknown): never {
  const { type } = field.spec;
  const expected = `a value of type ${type} for ${operation}`;
  const hint = type === "date" ? ` (${field.kind.hint})` : "";
  unexpected("INVALID_QUERY", expected + hint, operand, field.name);
}

export function boundOf(field: Field, operation: string, operand: unknown): Cell {
  return (operand === null ? undefined : field.toBound(operand)) ??
    wrongOperand(field, operation, operand);
}

/** The non-null rows within all the limits. Vectors compare element by element. */
export function withinLimits(context: Context, target: Target, limits: readonly Limit[]): Step {
  const { isSingle, kind } = target.field;
  const has = (cell: Cell) => limits.every((limit) => isWithin(cell, limit));
  const test = isSingle && limits.length > 0 ? scalarRange(kind, limits) : { has, hasList: has };
  return stepOnScalars(context, target, test);
}

function isWithin(cell: Cell, { comparison, bound }: Limit): boolean {
  const { isLower, isInclusive } = COMPARISONS[comparison];
  const order = compareCells(cell, bound);
  if (order === 0) return isInclusive;
  return isLower ? order > 0 : order < 0;
}

/** The test for the scalars of `kind` that are within all the limits, of which there is at least one. */
export function scalarRange(kind: Kind, limits: readonly Limit[]): Test {
  let from: Scalar | undefined;
  let until: Scalar | undefined;
  for (const { comparison, bound } of limits) {
    if (Number.isNaN(bound)) return NOTHING;
    const { isLower, isInclusive } = COMPARISONS[comparison];
    // A span includes its lower edge and excludes its upper one.
    const exact = isLower === isInclusive ? bound as Scalar : successor(bound as Scalar);
    if (exact === undefined) {
      // Nothing is above Infinity.
      if (isLower) return NOTHING;
      continue;
    }
    const edge = kind.lane && typeof exact === "bigint" ? leastNumberFrom(exact) : exact;
    if (isLower && (from === undefined || edge > from)) from = edge;
    if (!isLower && (until === undefined || edge < until)) until = edge;
  }
  return rangeTest(from, until);
}

/** Kernels compare doubles, and this one divides them just where `edge` does. */
function leastNumberFrom(edge: bigint): number {
  const nearest = Number(edge);
  return nearest < edge ? successor(nearest) as number : nearest;
}

export const valueRange: TermCompiler = (term, context) => {
  const target = context.target(term.column);
  checkRanged(target.field, "valueRange");
  const limitsAt = (comparison: Comparison, operand: unknown): Limit[] =>
    operand === undefined || operand === null
      ? []
      : [{ comparison, bound: boundOf(target.field, "valueRange", operand) }];
  const [min, max] = endsOf(term);
  return withinLimits(context, target, [...limitsAt("gte", min), ...limitsAt("lte", max)]);
};
