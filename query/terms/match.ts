import { keepAccepted } from "../../columns/accept.ts";
import { checkFunction } from "../../internal/checks.ts";
import type { Context, TermCompiler } from "../context.ts";
import { testOf } from "../predicates.ts";
import { OPAQUE, type Step } from "../step.ts";
import { stepOnScalars } from "./test_step.ts";

export type Callback = (value: unknown) => unknown;

/** A step that runs users' code. */
export function callbackStep(context: Context, narrow: Step["narrow"]): Step {
  context.isVolatile = true;
  return { access: "callback", cost: OPAQUE, verdict: () => undefined, narrow };
}

export const matchColumn: TermCompiler = ({ column: name, value }, context) => {
  const target = context.target(name);
  const { column, field } = target;
  checkFunction(value, "the predicate", name);
  const test = field.isSingle && !field.codec && testOf(value, field.kind);
  return test ? stepOnScalars(target, test) : callbackStep(context, ({ segments }, _, mask) => {
    keepAccepted(field, segments[column].block, value as Callback, mask);
  });
};

function matchRows(context: Context, columns: readonly number[], callback: unknown): Step {
  checkFunction(callback, "the predicate");
  return callbackStep(context, ({ segments }, start, mask) => {
    const read = context.frame.header.reader(columns, false);
    mask.keep((row) => (callback as Callback)(read(segments, row, start + row)));
  });
}

export const matchPartialRow: TermCompiler = ({ params, value }, context) =>
  matchRows(context, context.frame.header.positions(params as string[]), value);

export const matchRow: TermCompiler = ({ value }, context) =>
  matchRows(context, context.frame.header.all, value);
