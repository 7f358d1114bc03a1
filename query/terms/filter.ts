import type { Field } from "../../columns/field.ts";
import { isList, isPlainObject } from "../../internal/checks.ts";
import { fail, unexpected } from "../../internal/errors.ts";
import { prefixTest } from "../../internal/tests.ts";
import type { Context, Target, TermCompiler } from "../context.ts";
import { Fold, Not } from "../logic.ts";
import type { Clause, Step } from "../step.ts";
import { equalToAll, equalToAny } from "./equality.ts";
import { boundOf, checkRanged, type Limit, withinLimits, wrongOperand } from "./range.ts";
import { stepOnScalars } from "./test_step.ts";

type Operator = (context: Context, target: Target, operand: unknown, name: string) => Step;

const equals: Operator = (context, target, operand, name) =>
  equalToAny(context, target, [checkOperand(target.field, name, operand)]);

const isIn: Operator = (context, target, operand, name) =>
  equalToAny(context, target, checkOperands(target.field, name, operand));

/** The operators other than the comparisons, which join into one range. */
const OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ["eq", equals],
  ["ne", (...parts) => new Not(equals(...parts))],
  ["in", isIn],
  ["notIn", (...parts) => new Not(isIn(...parts))],
  [
    "all",
    (context, target, operand, name) =>
      equalToAll(context, target, checkOperands(target.field, name, operand)),
  ],
  ["startsWith", (_context, target, operand, name) => {
    const { spec, name: column } = target.field;
    if (spec.type !== "str" && spec.type !== "json") {
      fail("INVALID_QUERY", `${name} is not supported on ${spec.type}`, { column });
    }
    if (typeof operand !== "string") wrongOperand(target.field, name, operand);
    // Real files mix a few numbers into a column of titles, which makes it `json`.
    const hasPrefix = (text: unknown) =>
      (text as string)[0] === '"' && JSON.parse(text as string).startsWith(operand);
    return stepOnScalars(target, spec.type === "str" ? prefixTest(operand) : { has: hasPrefix });
  }],
]);

function checkOperand(field: Field, operator: string, operand: unknown): unknown {
  const { codec, isVector, kind } = field;
  const isRight = operand === null ||
    (codec
      ? field.seek(operand) !== undefined
      : isVector
      ? isList(operand) && Array.from(operand).every(kind.accepts)
      : kind.accepts(operand));
  return isRight ? operand : wrongOperand(field, operator, operand);
}

function checkOperands(field: Field, operator: string, operands: unknown): unknown[] {
  if (!isList(operands) && !(operands instanceof Set)) {
    const expected = `the operand of ${operator} to be a list`;
    unexpected("INVALID_QUERY", expected, operands, { column: field.name });
  }
  return Array.from(operands, (operand) => checkOperand(field, operator, operand));
}

function addClauses(clauses: Clause[], context: Context, column: string, condition: unknown): void {
  const target = context.target(column);
  const operands = isPlainObject(condition) ? condition : { eq: condition };
  const names = Object.keys(operands);
  if (names.length === 0) fail("INVALID_QUERY", "expected an operator, found {}", { column });
  const limits: Limit[] = [];
  for (const name of names) {
    const operand = operands[name];
    if (name === "gt" || name === "gte" || name === "lt" || name === "lte") {
      checkRanged(target.field, name);
      if (!target.field.codec) checkOperand(target.field, name, operand);
      limits.push([name, boundOf(target.field, name, operand)]);
    } else {
      const known = () => `an operator (${[...OPERATORS.keys()].join(", ")}, gt, gte, lt, lte)`;
      const operator = OPERATORS.get(name) ??
        unexpected("INVALID_QUERY", known(), name, { column });
      clauses.push({
        type: name,
        column,
        merge: "and",
        step: operator(context, target, operand, name),
      });
    }
  }
  if (limits.length > 0) {
    clauses.push({ type: "range", column, merge: "and", step: withinLimits(target, limits) });
  }
}

export const filter: TermCompiler = ({ value }, context) => {
  if (!isPlainObject(value)) {
    unexpected("INVALID_QUERY", "a column name, a query or a filter", value);
  }
  const columns = Object.keys(value);
  if (columns.length === 0) {
    fail(
      "INVALID_QUERY",
      "expected a filter with a condition, found {}, which would select all rows",
    );
  }
  const clauses: Clause[] = [];
  for (const column of columns) addClauses(clauses, context, column, value[column]);
  return new Fold(clauses);
};
