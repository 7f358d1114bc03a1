import type { Field } from "../../columns/schema/field.ts";
import { checkRanged, checkSupported } from "../../columns/schema/supports.ts";
import { expectQuery, fail, notOneOf } from "../../internal/errors.ts";
import { isList, isPlainObject } from "../../internal/shapes.ts";
import { prefixTest } from "../../internal/spans.ts";
import type { Context, Target, TermCompiler } from "../plan/context.ts";
import { fold, not } from "../plan/logic.ts";
import type { Clause, Step } from "../plan/step.ts";
import { equalToAll, equalToAny } from "./equality.ts";
import { boundOf, type Limit, withinLimits, wrongOperand } from "./range.ts";
import { stepOnScalars } from "./test_step.ts";

const COMPARISONS = ["gt", "gte", "lt", "lte"];
const OPERATORS = ["eq", "ne", "in", "notIn", "all", "startsWith", ...COMPARISONS];

function checkOperand(field: Field, operator: string, operand: unknown): void {
  const isRight = operand === null ||
    (field.isVector
      ? isList(operand) && [...operand].every(field.kind.accepts)
      : field.kind.accepts(operand));
  if (!isRight) wrongOperand(field, operator, operand);
}

function equalityStep(context: Context, target: Target, operator: string, operand: unknown): Step {
  const given = operator === "eq" || operator === "ne" ? [operand] : operand;
  expectQuery(
    isList(given) || given instanceof Set,
    `a list for ${operator}`,
    given,
    target.field.name,
  );
  const values = [...given];
  for (const value of values) checkOperand(target.field, operator, value);
  const step = (operator === "all" ? equalToAll : equalToAny)(context, target, values);
  return operator === "ne" || operator === "notIn" ? not(step) : step;
}

function prefixStep(context: Context, target: Target, operator: string, operand: unknown): Step {
  const type = target.field.spec.type;
  checkSupported(type === "str" || type === "json", target.field, operator);
  if (typeof operand !== "string") wrongOperand(target.field, operator, operand);
  // Real files mix a few numbers into a column of titles, which makes it `json`.
  const has = (text: unknown) =>
    (text as string)[0] === '"' && JSON.parse(text as string).startsWith(operand);
  return stepOnScalars(context, target, type === "str" ? prefixTest(operand) : { has });
}

function keysOf(conditions: object, column?: string): string[] {
  const keys = Object.keys(conditions);
  if (keys.length === 0) {
    fail(
      "INVALID_QUERY",
      "expected a column or an operator, found {}, which would select all rows",
      column,
    );
  }
  return keys;
}

export const filter: TermCompiler = (term, context) => {
  expectQuery(isPlainObject(term.value), "a column name, a query or a filter", term.value);
  const clauses: Clause[] = [];
  for (const column of keysOf(term.value)) {
    const target = context.target(column);
    const condition = term.value[column];
    const operands = isPlainObject(condition) ? condition : { eq: condition };
    // Comparisons join into one range.
    const limits: Limit[] = [];
    for (const type of keysOf(operands, column)) {
      const operand = operands[type];
      if (COMPARISONS.includes(type)) {
        checkRanged(target.field, type);
        checkOperand(target.field, type, operand);
        limits.push([type, boundOf(target.field, type, operand)]);
      } else {
        if (!OPERATORS.includes(type)) notOneOf("INVALID_QUERY", OPERATORS, type, column);
        const step = (type === "startsWith" ? prefixStep : equalityStep)(
          context,
          target,
          type,
          operand,
        );
        clauses.push({ step, type, column });
      }
    }
    if (limits.length > 0) {
      clauses.push({ step: withinLimits(context, target, limits), type: "range", column });
    }
  }
  return fold(clauses);
};
