import { checkSupported } from "../../columns/schema/supports.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { prefixTest, type Test } from "../../internal/spans.ts";
import type { TextSearch } from "../../internal/text.ts";
import type { Context, Target } from "../plan/context.ts";
import type { Step } from "../plan/step.ts";
import { stepOnScalars } from "./test_step.ts";

const FINDERS = {
  startsWith: (text: string) => (value: Scalar) => (value as string).startsWith(text),
  endsWith: (text: string) => (value: Scalar) => (value as string).endsWith(text),
  contains: (text: string) => (value: Scalar) => (value as string).includes(text),
};

export const TEXT_OPERATORS: readonly string[] = Object.keys(FINDERS);

export function isTextOperator(operator: string): operator is TextSearch["kind"] {
  return Object.hasOwn(FINDERS, operator);
}

export function textTest(search: TextSearch): Test {
  const { kind, text, ignoreCase } = search;
  if (ignoreCase) {
    const finds = FINDERS[kind](text.toLowerCase());
    return { search, has: (value) => finds((value as string).toLowerCase()) };
  }
  // The strings with a prefix are a range, which indexes can answer.
  if (kind === "startsWith") return { search, ...prefixTest(text) };
  return { search, has: FINDERS[kind](text) };
}

/** Real files mix a few numbers into a column of titles, which makes it `json`. */
function onJSONStrings({ has }: Test): Test {
  return { has: (json) => (json as string).startsWith('"') && has(JSON.parse(json as string)) };
}

/** The rows with a string in which the search succeeds. */
export function textStep(context: Context, target: Target, search: TextSearch): Step {
  const { type } = target.field.spec;
  checkSupported(type === "str" || type === "json", target.field, search.kind);
  const test = textTest(search);
  return stepOnScalars(context, target, type === "json" ? onJSONStrings(test) : test);
}
