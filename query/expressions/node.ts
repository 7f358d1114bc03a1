// Expressions as data.
import { defineField } from "../../columns/schema/define.ts";
import type { Field } from "../../columns/schema/field.ts";
import { cached } from "../../internal/cached.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { Evaluate, ValueType } from "./function.ts";
import type { Values } from "./values.ts";

/** A column of the table, a constant, or a method with its arguments. Nodes may be shared. */
export interface Node {
  /** Describes the result. Only a column's has its name. */
  readonly field: Field;
  /** The column that a message names; for a "column", the one to read. */
  readonly column?: string;
  /** "column", "value", or the name of a method. */
  readonly method: string;
  /** The subject, and then the arguments. */
  readonly inputs: readonly Node[];
  readonly depth: number;
  readonly constant?: Cell;
  /** For a comparison with values: the condition of a filter that means the same. */
  readonly condition?: Readonly<Record<string, unknown>>;
  /** For a method of the registry. */
  readonly evaluate?: Evaluate;
  /** For any other method: fills `result`, nulls included. */
  readonly combine?: (inputs: readonly Values[], result: Values) => void;
}

/** Expressions by the name of their column. */
export type Columns = ReadonlyMap<string, Node>;

const COLUMN_TYPES = { number: "f64", boolean: "bool", text: "str", date: "date" } as const;
const VALUE_TYPES: Record<string, ValueType> = { bool: "boolean", str: "text", date: "date" };
const resultFields = new Map<string, Field>();

export type SingleType = keyof typeof COLUMN_TYPES;

export function isSingleType(type: ValueType): type is SingleType {
  return type in COLUMN_TYPES;
}

export function resultField(type: SingleType, isNullable = false): Field {
  const spec = { type: COLUMN_TYPES[type], cardinality: [isNullable ? 0 : 1, 1] };
  return cached(resultFields, type + isNullable, () => defineField("", spec));
}

export function elementTypeOf({ kind }: Field): ValueType {
  return kind.sum ? "number" : VALUE_TYPES[kind.name] ?? "other";
}

export function typeOf(field: Field): ValueType {
  if (field.bare) return "other";
  if (field.isSingle) return elementTypeOf(field);
  return field.isTuple ? "tuple" : "vector";
}

/** Whether a double may round the values. */
export function isBig(field: Field): boolean {
  return field.kind.sum === "bigint";
}

/** Whether doubles hold the values exactly. */
export function fitsDoubles(field: Field): boolean {
  return ["number", "boolean", "date"].includes(typeOf(field)) && !isBig(field);
}

export function isJunction({ method }: Node): boolean {
  return method === "and" || method === "or";
}

export function columnNode(field: Field): Node {
  return { field, column: field.name, method: "column", inputs: [], depth: 0 };
}

export function valueNode(field: Field, constant: Cell): Node {
  return { field, method: "value", inputs: [], depth: 0, constant };
}

/** Each node once, after its inputs. It does not recurse, as a chain of `or` has any length. */
export function inRunningOrder(root: Node): Node[] {
  const ordered = new Set<Node>();
  const pending = [root];
  while (pending.length > 0) {
    const node = pending.at(-1)!;
    const missing = node.inputs.filter((input) => !ordered.has(input));
    if (missing.length === 0) ordered.add(pending.pop()!);
    // The rest of a chain goes first, so that few results wait at once.
    else pending.push(missing.find(({ method }) => method === node.method) ?? missing[0]);
  }
  return [...ordered];
}
