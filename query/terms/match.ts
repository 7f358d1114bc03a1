import { keepAccepted } from "../../columns/read/accept.ts";
import { checkFunction } from "../../internal/checks.ts";
import type { Context, TermCompiler } from "../plan/context.ts";
import { testOf } from "./predicates.ts";
import { OPAQUE, type Step } from "../plan/step.ts";
import { stepOnScalars } from "./test_step.ts";

export type Callback = (value: unknown) => unknown;

/** A step that runs users' code. */
export function callbackStep(context: Context, narrow: Step["narrow"]): Step {
  context.isVolatile = true;
  return {
    access: "callback",
    cost: OPAQUE,
    verdict: () => "some",
    narrow: (slab, start, mask) => context.source.readOnly(() => narrow(slab, start, mask)),
  };
}

export const matchColumn: TermCompiler = (term, context) => {
  const target = context.target(term.column);
  checkFunction(term.value, term.column);
  const { field, column } = target;
  const test = field.isSingle && !field.bare && testOf(term.value, field.kind);
  if (test) return stepOnScalars(context, target, test);
  return callbackStep(context, (slab, _start, mask) => {
    keepAccepted(field, slab.segments[column].block, term.value as Callback, mask);
  });
};

export const matchRow: TermCompiler = (term, context) => {
  const header = context.frame.header;
  const columns = term.type === "matchRow" ? header.all : header.positions(term.params as string[]);
  checkFunction(term.value);
  return callbackStep(context, (slab, start, mask) => {
    const read = header.reader(columns, false);
    mask.keep((row) => (term.value as Callback)(read(slab.segments, row, start + row)));
  });
};
