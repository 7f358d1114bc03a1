import { checkFunction } from "../../internal/checks.ts";
import { expectQuery, fail, notOneOf, show } from "../../internal/errors.ts";
import type { TermCompiler } from "../plan/context.ts";
import { not } from "../plan/logic.ts";
import { customCompiler, type QueryOp } from "./custom.ts";
import { allOf, anyOf } from "./equality.ts";
import { expression } from "./expression.ts";
import { filter } from "./filter.ts";
import { matchColumn, matchRow } from "./match.ts";
import { named } from "./kept.ts";
import { nest } from "./nest.ts";
import { rowRange } from "./position.ts";
import { valueRange } from "./range.ts";

const inverse = (compile: TermCompiler): TermCompiler => (term, context) =>
  not(compile(term, context));

/** Every type of term. */
const COMPILERS = new Map<string, TermCompiler>(Object.entries({
  or: anyOf,
  nor: inverse(anyOf),
  and: allOf,
  nand: inverse(allOf),
  matchCol: matchColumn,
  matchPartialRow: matchRow,
  matchRow,
  valueRange,
  rowRange,
  nest,
  filter,
  notFilter: inverse(filter),
  expression,
  notExpression: inverse(expression),
  with: named,
  without: inverse(named),
}));

export function compilerFor(type: string): TermCompiler {
  return COMPILERS.get(type) ??
    notOneOf("INVALID_QUERY", COMPILERS.keys(), type);
}

/**
 * Adds a type of term, for all tables. A name can be registered once.
 *
 * @example
 * ```ts
 * import { registerQueryOp, Table } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * registerQueryOp("everyNth", {
 *   fill(slab, { value }) {
 *     for (let i = 0; i < slab.length; i++) if ((slab.start + i) % Number(value) === 0) slab.select(i);
 *   },
 * });
 * const table = Table.from([{ n: 10 }, { n: 11 }, { n: 12 }]);
 * assertEquals(table.query().addTerm({ type: "everyNth", value: 2 }).sum("n"), 22);
 * ```
 */
export function registerQueryOp(name: string, op: QueryOp): void {
  expectQuery(typeof name === "string", "a name for the term", name);
  if (COMPILERS.has(name)) fail("INVALID_QUERY", `the term ${show(name)} is already registered`);
  expectQuery(typeof op?.fill === "function", "fill to be a function", op?.fill);
  if (op.validate !== undefined) checkFunction(op.validate);
  COMPILERS.set(name, customCompiler(op));
}
