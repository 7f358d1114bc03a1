import { seekScalar } from "../../columns/kinds/kind.ts";
import type { Field } from "../../columns/schema/field.ts";
import { rowWithKey } from "../../columns/indexes/keys.ts";
import { FLAG_KEY } from "../../columns/schema/spec.ts";
import { cached } from "../../internal/cached.ts";
import { type Cell, equalCells, listOf, type Scalar } from "../../internal/scalars.ts";
import { isList, isSet } from "../../internal/shapes.ts";
import { equalityTest, NOTHING, type Test } from "../../internal/spans.ts";
import type { Context, Target, TermCompiler } from "../plan/context.ts";
import { ALL_ROWS, fold } from "../plan/logic.ts";
import type { Step } from "../plan/step.ts";
import { listedRows } from "./position.ts";
import { testStep } from "./test_step.ts";

/** Looking a key up costs about as much as scanning this many rows. */
const ROWS_PER_LOOKUP = 256;
/** Whole lists are compared by kernels in this many positions at most. */
const MAX_LEADING = 16;

/** The rows equal to any of `values`; for a tuple, those holding any, unless `whole`. */
export function equalToAny(
  context: Context,
  target: Target,
  values: readonly unknown[],
  whole?: boolean,
): Step {
  const field = target.field;
  const byElement = field.isTuple && !whole;
  const cells = values.map((value) => byElement ? seekScalar(field.kind, value) : field.seek(value))
    .filter((cell) => cell !== undefined && cell !== null);
  if (!context.willRun) return ALL_ROWS;
  const nullPasses = values.includes(null);
  const areFew = (cells.length - 1) * ROWS_PER_LOOKUP <= context.frame.length;
  if (field.spec.flags & FLAG_KEY && !nullPasses && areFew) {
    const rows = cells.map((key) =>
      rowWithKey(context.source.keys, context.frame, target.column, key as Scalar)
    );
    return listedRows(rows.sort((a, b) => a - b));
  }
  const test = field.isSingle || byElement
    ? scalarsTest(field, cells as Scalar[])
    : listsTest(field, cells as Scalar[][]);
  return testStep(target, test, nullPasses);
}

export function scalarsTest({ dictionary, kind: { canonical } }: Field, scalars: Scalar[]): Test {
  if (dictionary) return equalityTest(scalars.flatMap((scalar) => dictionary.codesOf(scalar)));
  if (!canonical) return equalityTest(scalars);
  const has = equalityTest(scalars.map(canonical)).has;
  return { has: (scalar) => has(canonical(scalar)) };
}

function listsTest(field: Field, lists: (readonly Scalar[])[]): Test {
  const byFirst = new Map<Scalar | undefined, Cell[]>();
  for (const list of lists) cached(byFirst, list[0], () => []).push(list);
  const hasList = (stored: readonly Scalar[]) => {
    const cell = field.resolve(stored) as Scalar[];
    return byFirst.get(cell[0])?.some((list) => equalCells(list, cell)) ?? false;
  };
  const shared = lists.reduce((least, list) => Math.min(least, list.length), MAX_LEADING);
  // A vector's index is by its text; a tuple's is by element, so it cannot help.
  return {
    ...field.layout.shape === "vector" ? equalityTest(lists.map(String)) : { has: NOTHING.has },
    hasList,
    leading: listOf(shared, (i) => scalarsTest(field, lists.map((list) => list[i]))),
    isOneList: lists.length === 1 && lists[0].length === shared,
  };
}

/** The rows equal to all of `values`; for a tuple, those holding all. */
export function equalToAll(context: Context, target: Target, values: readonly unknown[]): Step {
  if (values.length <= 1) return equalToAny(context, target, values);
  return fold(
    values.map((value) => ({
      step: equalToAny(context, target, [value]),
      type: "or",
      column: target.field.name,
    })),
  );
}

/** An operand that is one value or several, as a list. */
function valuesOf(field: Field, operand: unknown): readonly unknown[] {
  if (!isList(operand)) return isSet(operand) && !field.bare ? [...operand] : [operand];
  const isOneValue = field.isVector
    ? typeof operand[0] === "number" || typeof operand[0] === "bigint"
    : !Array.isArray(operand) && field.kind.accepts(operand);
  return isOneValue ? [operand] : [...operand];
}

const compilerOf = (equalTo: typeof equalToAll): TermCompiler => (term, context) => {
  const target = context.target(term.column);
  return equalTo(context, target, valuesOf(target.field, term.value));
};

export const anyOf: TermCompiler = compilerOf(equalToAny);
export const allOf: TermCompiler = compilerOf(equalToAll);
