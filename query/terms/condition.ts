// What a filter asks of one column.
import type { Field } from "../../columns/schema/field.ts";
import { checkRanged } from "../../columns/schema/supports.ts";
import { expectQuery, fail, notOneOf } from "../../internal/errors.ts";
import { isList, isPlainObject, isSet } from "../../internal/shapes.ts";
import type { Context, Target } from "../plan/context.ts";
import { not } from "../plan/logic.ts";
import type { Clause, Step } from "../plan/step.ts";
import { equalToAll, equalToAny } from "./equality.ts";
import {
  boundOf,
  COMPARISON_NAMES,
  isComparison,
  type Limit,
  withinLimits,
  wrongOperand,
} from "./range.ts";
import { isTextOperator, TEXT_OPERATORS, textStep } from "./text.ts";

const EQUALITIES = ["eq", "ne", "in", "notIn", "all"];
const KEYS = [...EQUALITIES, ...TEXT_OPERATORS, ...COMPARISON_NAMES, "ignoreCase"];

/** The keys of a filter or of a condition, which must have some. */
export function keysOf(conditions: object, column?: string): string[] {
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

/** Whether `operand` is of the column's JavaScript type or stands in for it, whether or not it fits. */
function hasRightType({ kind, bare, isVector }: Field, operand: unknown): boolean {
  if (bare) return kind.accepts(operand);
  const isRight = (part: unknown) => kind.accepts(part) || kind.toBound?.(part) !== undefined;
  return isVector ? isList(operand) && [...operand].every(isRight) : isRight(operand);
}

function equalityStep(context: Context, target: Target, operator: string, operand: unknown): Step {
  const { field } = target;
  const given = operator === "eq" || operator === "ne" ? [operand] : operand;
  expectQuery(isList(given) || isSet(given), `a list for ${operator}`, given, field.name);
  const values = [...given];
  for (const value of values) {
    if (value !== null && !hasRightType(field, value)) wrongOperand(field, operator, value);
  }
  const equalTo = operator === "all" ? equalToAll : equalToAny;
  const step = equalTo(context, target, values);
  return operator === "ne" || operator === "notIn" ? not(step) : step;
}

function ignoresCase(operands: Record<string, unknown>, column: string): boolean {
  const keys = Object.keys(operands);
  if (!keys.includes("ignoreCase")) return false;
  const { ignoreCase } = operands;
  expectQuery(typeof ignoreCase === "boolean", "ignoreCase to be a boolean", ignoreCase, column);
  const expected = `one of ${TEXT_OPERATORS.join(", ")} beside ignoreCase`;
  expectQuery(keys.some(isTextOperator), expected, keys, column);
  return ignoreCase;
}

/** The clauses, all of which must hold, for a bare value or an object of operators. */
export function conditionClauses(context: Context, column: string, condition: unknown): Clause[] {
  const target = context.target(column);
  const { field } = target;
  const operands = isPlainObject(condition) ? condition : { eq: condition };
  const ignoreCase = ignoresCase(operands, column);
  const clauses: Clause[] = [];
  // Comparisons join into one range.
  const limits: Limit[] = [];
  for (const type of keysOf(operands, column)) {
    const operand = operands[type];
    if (isComparison(type)) {
      checkRanged(field, type);
      limits.push({ comparison: type, bound: boundOf(field, type, operand) });
    } else if (isTextOperator(type)) {
      expectQuery(typeof operand === "string", `a string for ${type}`, operand, column);
      const step = textStep(context, target, { kind: type, text: operand, ignoreCase });
      clauses.push({ step, type, column, ignoreCase });
    } else if (EQUALITIES.includes(type)) {
      clauses.push({ step: equalityStep(context, target, type, operand), type, column });
    } else if (type !== "ignoreCase") {
      notOneOf("INVALID_QUERY", KEYS, type, column);
    }
  }
  if (limits.length > 0) {
    clauses.push({ step: withinLimits(context, target, limits), type: "range", column });
  }
  return clauses;
}
