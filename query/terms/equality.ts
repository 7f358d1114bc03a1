import type { Field } from "../../columns/field.ts";
import { vectorKey } from "../../columns/indexes/value_index.ts";
import { FLAG_KEY } from "../../columns/spec.ts";
import { isList } from "../../internal/checks.ts";
import { type Cell, equalCells, type Scalar } from "../../internal/scalars.ts";
import { equalityTest, NOTHING, type Test } from "../../internal/tests.ts";
import type { Context, Target, TermCompiler } from "../context.ts";
import { Fold } from "../logic.ts";
import type { Step } from "../step.ts";
import { ListedRows } from "./position.ts";
import { TestStep } from "./test_step.ts";

/** Looking a key up costs about as much as scanning this many rows. */
const ROWS_PER_LOOKUP = 256;

/** The rows equal to any of `values`; for a tuple, those holding any, unless `whole`. */
export function equalToAny(
  context: Context,
  target: Target,
  values: readonly unknown[],
  whole = false,
): Step {
  const { field } = target;
  const byElement = field.isTuple && !whole;
  const cells: Cell[] = [];
  for (const value of values) {
    const cell = value === null
      ? undefined
      : byElement
      ? field.kind.toScalar(value)
      : field.seek(value);
    if (cell !== undefined) cells.push(cell);
  }
  const nullPasses = values.includes(null);
  const usesKeys = field.spec.flags & FLAG_KEY && context.willRun && !nullPasses &&
    (cells.length - 1) * ROWS_PER_LOOKUP <= context.frame.length;
  if (usesKeys) return rowsWithKeys(context, target, cells as Scalar[]);
  const makeTest = field.isSingle || byElement
    ? () => scalarsTest(field, cells as Scalar[])
    : () => listsTest(field, cells as Scalar[][]);
  return new TestStep(target, makeTest, nullPasses);
}

function rowsWithKeys({ source, frame }: Context, { column }: Target, keys: Scalar[]): Step {
  const ids = keys.flatMap((key) => {
    const place = source.keys.find(frame, column, key);
    return place ? frame.starts[place.slab] + place.offset : [];
  });
  return new ListedRows(ids.sort((a, b) => a - b));
}

function scalarsTest({ dictionary, kind: { canonical } }: Field, scalars: Scalar[]): Test {
  if (dictionary) return equalityTest(scalars.flatMap((scalar) => dictionary.codesOf(scalar)));
  if (!canonical) return equalityTest(scalars);
  const sought = new Set(scalars.map(canonical));
  return { has: (scalar) => sought.has(canonical(scalar)) };
}

function listsTest(field: Field, lists: Scalar[][]): Test {
  const hasList = (stored: readonly Scalar[]) => {
    const cell = field.resolve(stored);
    return lists.some((list) => equalCells(list, cell));
  };
  // A vector's index is by these keys; a tuple's is by element, so it cannot help.
  return field.layout.shape === "vector"
    ? { ...equalityTest(lists.map(vectorKey)), hasList }
    : { has: NOTHING.has, hasList };
}

/** The rows equal to all of `values`; for a tuple, those holding all. */
export function equalToAll(context: Context, target: Target, values: readonly unknown[]): Step {
  if (values.length <= 1) return equalToAny(context, target, values);
  return new Fold(values.map((value) => {
    const step = equalToAny(context, target, [value]);
    return { type: "or", column: target.field.name, merge: "and", step };
  }));
}

/** An operand that is one value or several, as a list. */
function valuesOf({ isVector, codec, kind }: Field, operand: unknown): readonly unknown[] {
  if (operand instanceof Set && !codec) return [...operand];
  if (!isList(operand)) return [operand];
  const isOneValue = isVector
    ? typeof operand[0] === "number"
    : !Array.isArray(operand) && (codec || kind.accepts(operand));
  return isOneValue ? [operand] : Array.from(operand);
}

export const anyOf: TermCompiler = ({ column, value }, context) => {
  const target = context.target(column);
  return equalToAny(context, target, valuesOf(target.field, value));
};

export const allOf: TermCompiler = ({ column, value }, context) => {
  const target = context.target(column);
  return equalToAll(context, target, valuesOf(target.field, value));
};
