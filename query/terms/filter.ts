import { checkLimit, expectQuery } from "../../internal/errors.ts";
import { MAX_QUERY_DEPTH, MAX_SUB_QUERIES } from "../../internal/limits.ts";
import { isPlainObject } from "../../internal/shapes.ts";
import type { TermCompiler } from "../plan/context.ts";
import { fold, NO_ROWS, not } from "../plan/logic.ts";
import type { Clause, Step } from "../plan/step.ts";
import { conditionClauses, keysOf } from "./condition.ts";

const JUNCTIONS = ["$or", "$and", "$not"];

/** Conditions by column, and junctions of further filters, all of which must hold. */
export const filter: TermCompiler = (term, context) => {
  // Filters that share their parts can be far larger than they are deep.
  let junctions = 0;

  function filterStep(conditions: Record<string, unknown>, depth: number): Step {
    return fold(
      keysOf(conditions).flatMap((key): Clause[] =>
        JUNCTIONS.includes(key) && !context.frame.header.has(key)
          ? [{ step: junctionStep(key, conditions[key], depth + 1), type: key }]
          : conditionClauses(context, key, conditions[key])
      ),
    );
  }

  function junctionStep(junction: string, operand: unknown, depth: number): Step {
    junctions++;
    checkLimit(depth, MAX_QUERY_DEPTH, "levels of $or, $and and $not");
    checkLimit(junctions, MAX_SUB_QUERIES, "uses of $or, $and and $not in a filter");
    const stepOf = (part: unknown) => {
      expectQuery(isPlainObject(part), `a filter in ${junction}`, part);
      return filterStep(part, depth);
    };
    if (junction === "$not") return not(stepOf(operand));

    expectQuery(Array.isArray(operand), `a list of filters for ${junction}`, operand);
    const unites = junction === "$or";
    if (unites && operand.length === 0) return NO_ROWS;
    expectQuery(operand.length > 0, "a filter in $and, or it would select all rows", operand);
    return fold(
      operand.map((part, i) => ({ step: stepOf(part), type: "filter", isUnion: unites && i > 0 })),
    );
  }

  expectQuery(isPlainObject(term.value), "a column name, a query or a filter", term.value);
  return filterStep(term.value, 0);
};
