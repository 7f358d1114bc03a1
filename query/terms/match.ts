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
  return {
    access: "callback",
    cost: OPAQUE,
    verdict: () => undefined,
    narrow: (slab, start, mask) => context.source.readOnly(() => narrow(slab, start, mask)),
  };
}

export const matchColumn: TermCompiler = ({ column: name, value }, context) => {
  const target = context.target(name);
  const { column, field } = target;
  checkFunction(value, name);
  const test = field.isSingle && !field.bare && testOf(value, field.kind);
  return test
    ? stepOnScalars(context, target, test)
    : callbackStep(context, (slab, _start, mask) =>
      keepAccepted(field, slab.segments[column].block, value as Callback, mask));
};

export const matchRow: TermCompiler = ({ type, params, value }, context) => {
  const { header } = context.frame;
  const columns = type === "matchRow" ? header.all : header.positions(params as string[]);
  checkFunction(value);
  return callbackStep(context, (slab, start, mask) => {
    const read = header.reader(columns, false);
    mask.keep((row) => (value as Callback)(read(slab.segments, row, start + row)));
  });
};
