import type { Field } from "../../columns/schema/field.ts";
import { checkRanged } from "../../columns/schema/supports.ts";
import { unexpected } from "../../internal/errors.ts";
import { type Cell, compareCells, type Scalar } from "../../internal/scalars.ts";
import { NOTHING, rangeTest, successor, type Test } from "../../internal/spans.ts";
import type { Context, Target, TermCompiler } from "../plan/context.ts";
import type { Step } from "../plan/step.ts";
import { endsOf } from "./position.ts";
import { stepOnScalars } from "./test_step.ts";

/** One end of a range: `gt`, `gte`, `lt` or `lte`, and its operand. */
export type Limit = readonly [comparison: string, bound: Cell];

export function wrongOperand(field: Field, operation: string, operand: unknown): never {
  unexpected(
    "INVALID_QUERY",
    `a value of type ${field.spec.type} for ${operation}`,
    operand,
    field.name,
  );
}

export function boundOf(field: Field, operation: string, operand: unknown): Cell {
  return (operand === null ? undefined : field.toBound(operand)) ??
    wrongOperand(field, operation, operand);
}

/** The non-null rows within all the limits. Vectors compare element by element. */
export function withinLimits(context: Context, target: Target, limits: readonly Limit[]): Step {
  const has = (cell: Cell) =>
    limits.every(([comparison, bound]) => {
      const order = compareCells(cell, bound);
      return order === 0 ? comparison.endsWith("e") : order > 0 === comparison.startsWith("g");
    });
  const hasEdges = target.field.isSingle && limits.length > 0;
  return stepOnScalars(context, target, hasEdges ? scalarRange(limits) : { has, hasList: has });
}

function scalarRange(limits: readonly Limit[]): Test {
  let from: Scalar | undefined;
  let until: Scalar | undefined;
  for (const [comparison, bound] of limits as readonly [string, Scalar][]) {
    const edge = comparison === "gt" || comparison === "lte" ? successor(bound) : bound;
    if (edge !== edge || (edge === undefined && comparison === "gt")) return NOTHING;
    if (comparison.startsWith("g")) from = from! > edge! ? from : edge;
    else until = until! < edge! ? until : edge ?? until;
  }
  return rangeTest(from, until);
}

export const valueRange: TermCompiler = (term, context) => {
  const target = context.target(term.column);
  checkRanged(target.field, "valueRange");
  const limits: Limit[] = [];
  endsOf(term).forEach((operand, isEnd) => {
    if (operand === undefined || operand === null) return;
    limits.push([isEnd ? "lte" : "gte", boundOf(target.field, "valueRange", operand)]);
  });
  return withinLimits(context, target, limits);
};
