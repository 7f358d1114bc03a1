import type { Field } from "../../columns/field.ts";
import { fail, unexpected } from "../../internal/errors.ts";
import { type Cell, compareCells, type Scalar } from "../../internal/scalars.ts";
import { NOTHING, rangeTest, successor, type Test } from "../../internal/tests.ts";
import type { Target, TermCompiler } from "../context.ts";
import type { Step } from "../step.ts";
import { endsOf } from "./position.ts";
import { stepOnScalars, TestStep } from "./test_step.ts";

type Comparison = "gt" | "gte" | "lt" | "lte";

/** One end of a range. */
export type Limit = readonly [comparison: Comparison, bound: Cell];

/** Refuses a column whose values have no order. */
export function checkOrdered({ kind, name, spec }: Field, operation: string): void {
  if (kind.toBound) return;
  fail("INVALID_QUERY", `${operation} is not supported on ${spec.type}, which has no order`, {
    column: name,
  });
}

/** Refuses a column that has no ranges. */
export function checkRanged(field: Field, operation: string): void {
  checkOrdered(field, operation);
  if (field.layout.shape !== "tuple") return;
  fail("INVALID_QUERY", `${operation} is not supported on tuples`, { column: field.name });
}

export function wrongOperand(
  { spec, name: column }: Field,
  operation: string,
  operand: unknown,
): never {
  const expected = `the operand of ${operation} to be of type ${spec.type}`;
  unexpected("INVALID_QUERY", expected, operand, { column });
}

export function boundOf(field: Field, operation: string, operand: unknown): Cell {
  return (operand === null ? undefined : field.toBound(operand)) ??
    wrongOperand(field, operation, operand);
}

/** The non-null rows within all the limits. Vectors compare element by element. */
export function withinLimits(target: Target, limits: readonly Limit[]): Step {
  if (target.field.isSingle) return stepOnScalars(target, scalarRange(limits));
  const hasList = (vector: readonly Scalar[]) =>
    limits.every(([comparison, bound]) => {
      const order = compareCells(vector, bound);
      return order === 0 ? comparison.endsWith("e") : order > 0 === comparison.startsWith("g");
    });
  return new TestStep(target, () => ({ has: NOTHING.has, hasList }));
}

function scalarRange(limits: readonly Limit[]): Test {
  if (limits.length === 0) return { has: () => true };
  let from: Scalar = typeof limits[0][1] === "string" ? "" : -Infinity;
  let until: Scalar | undefined;
  for (const [comparison, bound] of limits as readonly [Comparison, Scalar][]) {
    const edge = comparison === "gt" || comparison === "lte" ? successor(bound) : bound;
    if (edge !== edge || (edge === undefined && comparison === "gt")) return NOTHING;
    if (edge === undefined) continue;
    if (comparison === "gt" || comparison === "gte") from = edge > from ? edge : from;
    else until = until === undefined || edge < until ? edge : until;
  }
  return rangeTest(from, until);
}

export const valueRange: TermCompiler = (term, context) => {
  const target = context.target(term.column);
  const { start, end } = endsOf(term);
  checkRanged(target.field, "valueRange");
  const limits: Limit[] = [];
  for (const [comparison, operand] of [["gte", start], ["lte", end]] as const) {
    if (operand === undefined || operand === null) continue;
    limits.push([comparison, boundOf(target.field, "valueRange", operand)]);
  }
  return withinLimits(target, limits);
};
