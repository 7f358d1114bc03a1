// Checking a call of a method, and making its node.
import { defineField } from "../../columns/schema/define.ts";
import type { Field } from "../../columns/schema/field.ts";
import { checkRanged } from "../../columns/schema/supports.ts";
import { cloneData } from "../../internal/data.ts";
import { checkLimit, expectValue, fail, show } from "../../internal/errors.ts";
import { MAX_QUERY_DEPTH } from "../../internal/limits.ts";
import type { Cell } from "../../internal/scalars.ts";
import { isDate, isList, isSet } from "../../internal/shapes.ts";
import { comparing, COMPARISONS, isEquality, seeking } from "./compare.ts";
import type { Method, ValueType } from "./function.ts";
import {
  elementTypeOf,
  isBig,
  isJunction,
  isSingleType,
  type Node,
  resultField,
  type SingleType,
  typeOf,
  valueNode,
} from "./node.ts";
import { ifElse, isNull, junction, orElse } from "./nulls.ts";
import { METHODS } from "./registry.ts";

/** The node of each expression that users hold. */
export const nodes = new WeakMap<object, Node>();

const TYPES_OF_VALUES: Record<string, SingleType> = {
  number: "number",
  bigint: "number",
  boolean: "boolean",
  string: "text",
};

export function nodeOf(given: unknown): Node | undefined {
  return nodes.get(given as object);
}

/** An expression, or a value of the type that it looks like; undefined for any other. */
export function nodeOrValue(given: unknown): Node | undefined {
  if (given === null) return valueNode(resultField("number", true), null);
  const type = isDate(given) ? "date" : TYPES_OF_VALUES[typeof given];
  if (!type) return nodeOf(given);
  const field = typeof given === "bigint"
    ? defineField("", { type: given < 2n ** 63n ? "i64" : "u64" })
    : resultField(type);
  const scalar = field.kind.toScalar(given);
  return scalar === undefined ? undefined : valueNode(field, scalar);
}

/** The column's type and shape alone. */
function plainField(
  { spec: { type, opts }, size: [least, most], isSingle }: Field,
  isNullable: boolean,
): Field {
  const mayBeNull = isNullable && !type.endsWith("vec");
  const cardinality = [mayBeNull ? 0 : isSingle ? 1 : least, most];
  return defineField("", { type, cardinality, opts: type === "str" ? undefined : opts });
}

const hasNulls = ({ field, constant }: Node) =>
  constant === undefined ? field.isNullable && !field.isVector : constant === null;

/** One call, while it is being checked. */
class Call {
  readonly subject: Node;
  readonly method: string;

  constructor(subject: Node, method: string) {
    this.subject = subject;
    this.method = method;
  }

  readonly expect = (condition: unknown, expected: string, found: unknown): void => {
    if (!condition) this.refuse(expected, found);
  };

  refuse(expected: string, found: unknown): never {
    const node = nodeOf(found);
    const shown = node ? `an expression of type ${node.field.spec.type}` : show(found);
    fail(
      "INVALID_QUERY",
      `expected ${expected} for ${this.method}, found ${shown}`,
      this.subject.column,
    );
  }

  refuseSubject(types: readonly string[]): never {
    const { field, column } = this.subject;
    const problem = `expected ${types.join(" or ")} for ${this.method}, found ${typeOf(field)}`;
    fail("INVALID_QUERY", `${problem} (${field.spec.type})`, column);
  }

  expectBoolean(): void {
    if (typeOf(this.subject.field) !== "boolean") this.refuseSubject(["boolean"]);
  }

  /** An argument that is read as `type`. */
  argument(given: unknown, type: ValueType): Node {
    const node = nodeOf(given);
    if (node && typeOf(node.field) === type) return node;
    const field = !node && isSingleType(type) && resultField(type, given === null);
    const cell = field ? field.seek(given) : undefined;
    if (type === "number" && typeof given === "bigint") {
      const expected = `an operand within 2**53 for ${this.method}`;
      expectValue(given <= 2 ** 53 && given >= -(2 ** 53), expected, given, this.subject.column);
    }
    if (!field || cell === undefined) this.refuse(`a value of type ${type}`, given);
    return valueNode(field, cell);
  }

  /** A vector of the subject's length, in any lane. A value is kept in doubles. */
  vector(given: unknown): Node {
    const { width } = this.subject.field.layout;
    const node = nodeOf(given);
    if (node && typeOf(node.field) === "vector" && node.field.layout.width === width) return node;
    const field = defineField("", { type: "f64vec", cardinality: [width, width] });
    const cell = node ? undefined : field.seek(given);
    const fits = Array.isArray(cell) && cell.length === width;
    return fits ? valueNode(field, cell) : this.refuse(`a vector of ${width} numbers`, given);
  }

  /** A value to compare the subject with. It may be one that the subject cannot have. */
  bound(given: unknown, isSought: boolean): Cell {
    const { field } = this.subject;
    if (given === null) return null;
    return (isSought ? field.seek(given) : undefined) ?? field.toBound(given) ??
      this.refuse(`a value of type ${field.spec.type}`, given);
  }

  /** An expression that can stand beside `other`. */
  alike(given: unknown, other: Field): Node {
    const node = nodeOf(given)!;
    const type = typeOf(other);
    const isAlike = typeOf(node.field) === type &&
      (isSingleType(type) || node.field.spec.type === other.spec.type) &&
      node.field.layout.width === other.layout.width;
    this.expect(isAlike, `a value of type ${other.spec.type}`, given);
    return node;
  }

  node(field: Field, operands: readonly Node[], work: Partial<Node>): Node {
    const { subject, method } = this;
    const inputs = [subject, ...operands];
    const depthOver = (input: Node) =>
      input.method === method && isJunction(input) ? input.depth : input.depth + 1;
    const depth = inputs.reduce((deepest, input) => Math.max(deepest, depthOver(input)), 0);
    checkLimit(depth, MAX_QUERY_DEPTH, "levels in an expression");
    return { field, column: subject.column, method, inputs, depth, ...work };
  }

  /** A node that may be null where an input is. */
  giving(type: SingleType, operands: readonly Node[], work: Partial<Node>): Node {
    return this.node(resultField(type, [this.subject, ...operands].some(hasNulls)), operands, work);
  }
}

type Builder = (call: Call, ...given: unknown[]) => Node;

function compare(call: Call, given: unknown): Node {
  const { subject, method } = call;
  if (!isEquality(method)) {
    checkRanged(subject.field, method);
  }
  const operand = nodeOf(given)
    ? call.alike(given, subject.field)
    : valueNode(plainField(subject.field, true), call.bound(given, isEquality(method)));
  const isValue = !nodeOf(given) && given !== null;
  return call.giving("boolean", [operand], {
    combine: comparing(method, [subject, operand]),
    condition: isValue ? { [method]: cloneData(given) } : undefined,
  });
}

function within(call: Call, given: unknown): Node {
  if (!isList(given) && !isSet(given)) call.refuse("a list of values", given);
  const values = [...given].filter((value) => value !== null);
  const combine = seeking(call.subject.field, values.map((value) => call.bound(value, true)));
  return call.giving("boolean", [], { combine, condition: { in: cloneData(values) } });
}

/** Two arguments of which each row takes one, as nodes, and a field that holds both. */
function branches(call: Call, given: readonly unknown[]): [Field, Node[]] {
  const expressions = given.map(nodeOf).filter((node) => node !== undefined);
  const sample = given.find((value) => value !== null) ?? null;
  const { field } = expressions[0] ?? nodeOrValue(sample) ?? call.refuse("a value", sample);
  const type = typeOf(field);
  const staysBig = isBig(field) && given.every((value) => {
    const node = nodeOf(value);
    return node ? node.field.kind === field.kind : field.seek(value) !== undefined;
  });
  const isCommon = isSingleType(type) && !staysBig;
  const shared = isCommon ? resultField(type) : plainField(field, false);
  const choices = given.map((value) => {
    if (nodeOf(value)) return call.alike(value, field);
    if (isCommon) return call.argument(value, type);
    const cell = shared.seek(value);
    const fits = cell !== undefined &&
      (!field.isVector || (cell as number[] | null)?.length === field.layout.width);
    call.expect(fits, `a value of type ${field.spec.type}`, value);
    return valueNode(plainField(field, true), cell!);
  });
  return [shared, choices];
}

/** A field for the rows of either branch. Tuples may have the length of either. */
function chosenField(shared: Field, isNullable: boolean): Field {
  return plainField(shared.isTuple ? { ...shared, size: [0, 2 ** 32 - 1] } : shared, isNullable);
}

const joining = (decisive: 0 | 1): Builder => (call, other) => {
  call.expectBoolean();
  return call.giving("boolean", [call.argument(other, "boolean")], { combine: junction(decisive) });
};

/** The methods that are not in the registry, with the number of their arguments. */
const BUILDERS: Record<string, readonly [Builder, number]> = {
  ...Object.fromEntries(Object.keys(COMPARISONS).map((method) => [method, [compare, 1]])),
  in: [within, 1],
  and: [joining(0), 1],
  or: [joining(1), 1],
  isNull: [(call) => call.node(resultField("boolean"), [], { combine: isNull }), 0],
  orElse: [(call, fallback) => {
    const subject = {};
    nodes.set(subject, call.subject);
    const [field, choices] = branches(call, [subject, fallback]);
    return call.node(chosenField(field, choices.every(hasNulls)), [choices[1]], {
      combine: orElse,
    });
  }, 1],
  ifElse: [(call, yes, no) => {
    call.expectBoolean();
    const [field, choices] = branches(call, [yes, no]);
    return call.node(chosenField(field, choices.some(hasNulls)), choices, { combine: ifElse });
  }, 2],
};

function callRegistered(call: Call, method: Method, given: readonly unknown[]): Node {
  const { takes = [], isVariadic, settings = 0 } = method;
  const { field } = call.subject;
  const count = isVariadic ? Math.max(given.length, takes.length - 1) : takes.length;
  call.expect(
    given.length <= count + settings,
    `at most ${count + settings} arguments`,
    given.length,
  );
  const operands = Array.from({ length: count }, (_, i) => {
    const type = takes[Math.min(i, takes.length - 1)];
    if (type === "vector") return call.vector(given[i]);
    return call.argument(given[i], type === "element" ? elementTypeOf(field) : type);
  });
  const evaluate = method.prepare({
    subject: field,
    settings: given.slice(count),
    expect: call.expect,
  });
  return call.giving(method.gives, operands, { evaluate });
}

export function methodNames(): Set<string> {
  return new Set([BUILDERS, ...Object.values(METHODS)].flatMap(Object.keys));
}

/** The node for `subject.name(...given)`. */
export function callMethod(subject: Node, name: string, given: readonly unknown[]): Node {
  const call = new Call(subject, name);
  if (name in BUILDERS) {
    const [build, count] = BUILDERS[name];
    call.expect(given.length <= count, `at most ${count} arguments`, given.length);
    return build(call, ...given);
  }
  const method = METHODS[typeOf(subject.field)]?.[name] ??
    call.refuseSubject(Object.keys(METHODS).filter((type) => METHODS[type as ValueType]![name]));
  return callRegistered(call, method, given);
}
