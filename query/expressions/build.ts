// What users' callbacks are given, and what they return.
import { type Header, unknownColumn } from "../../columns/schema/header.ts";
import { checkFunction } from "../../internal/checks.ts";
import { expectQuery, fail, unexpected } from "../../internal/errors.ts";
import { isPlainObject } from "../../internal/shapes.ts";
import { callMethod, methodNames, nodeOf, nodeOrValue, nodes } from "./calls.ts";
import { columnNode, type Columns, type Node, typeOf } from "./node.ts";

const ADVICE = "use methods such as eq and gt, or matchRow for plain JavaScript";

class Expression {
  constructor(node: Node) {
    nodes.set(this, node);
  }

  [Symbol.toPrimitive](hint: string): never {
    const methods = hint === "number" ? "gt, gte, lt, lte, sub, mul or div" : "add or concat";
    const advice = `use ${methods}, or matchRow for plain JavaScript`;
    fail("INVALID_QUERY", `operators do not work on expressions; ${advice}`, nodeOf(this)!.column);
  }
}

for (const name of methodNames()) {
  Object.defineProperty(Expression.prototype, name, {
    value(this: Expression, ...given: unknown[]) {
      return new Expression(callMethod(nodeOf(this)!, name, given));
    },
  });
}

/** Calls `build` with an expression for each column. */
function callWithColumns(build: unknown, header: Header, derived: Columns | undefined): unknown {
  checkFunction(build);
  const stored = header.fields.map((field) => [field.name, columnNode(field)] as const);
  const columns = Object.fromEntries(
    [...stored, ...derived ?? []].map(([name, node]) => [name, new Expression(node)]),
  );
  const get = (_: unknown, name: string | symbol) => {
    if (typeof name === "symbol") return undefined;
    return Object.hasOwn(columns, name) ? columns[name] : unknownColumn(name, Object.keys(columns));
  };
  return (build as (columns: unknown) => unknown)(new Proxy(columns, { get }));
}

/** The boolean expression that `build` returns, as the value of a term. */
export function buildCondition(build: unknown, header: Header, derived?: Columns): object {
  const built = callWithColumns(build, header, derived);
  const { field, column } = nodeOf(built) ??
    unexpected("INVALID_QUERY", `an expression (${ADVICE})`, built);
  expectQuery(typeOf(field) === "boolean", "a boolean expression", field.spec.type, column);
  return built as object;
}

/** The object that `build` returns. `other` takes each entry that is not an expression. */
export function buildColumns(
  build: unknown,
  header: Header,
  derived?: Columns,
  other?: (name: string, value: unknown) => void,
): Columns {
  const built = callWithColumns(build, header, derived);
  expectQuery(isPlainObject(built), "an object of expressions: (c) => ({ name: … })", built);
  const columns = new Map<string, Node>();
  for (const [name, given] of Object.entries(built)) {
    const node = other ? nodeOf(given) : nodeOrValue(given);
    if (node) columns.set(name, node);
    else if (other) other(name, given);
    else unexpected("INVALID_QUERY", "an expression or a single value", given, name);
  }
  return columns;
}
