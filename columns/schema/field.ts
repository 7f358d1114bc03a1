import { expectValue, fail, show, unexpected } from "../../internal/errors.ts";
import { type Cell, isListCell, listOf, mapCell, type Scalar } from "../../internal/scalars.ts";
import { isList } from "../../internal/shapes.ts";
import type { Dictionary } from "../storage/dictionary.ts";
import { type Kind, seekScalar } from "../kinds/kind.ts";
import { type Cardinality, FLAG_UNIQUE, type FullColumnSpec } from "./spec.ts";
import type { Layout } from "../storage/layout.ts";

/** A spec, checked and worked out. */
interface Traits {
  readonly name: string;
  readonly spec: FullColumnSpec;
  readonly kind: Kind;
  readonly layout: Layout;
  /** How many scalars a tuple or vector has. */
  readonly size: Cardinality;
  /** What a missing value becomes; undefined if it is an error. */
  readonly fallback: Cell | undefined;
}

/** What all versions of a column share. It holds no data, so it keeps none alive. */
export interface Definition extends Traits {
  readonly dictionary?: never;
  /** For a custom type: turns a field of its storage into one of its own values. */
  readonly wrap?: (bare: Field) => Field;
}

/**
 * One column of a table, without its rows. It converts between the three forms of a row's content:
 * the user's *value*, a *cell* of scalars, and the *stored* cell, with codes if it has a dictionary.
 */
export interface Field extends Traits {
  readonly definition: Definition;
  readonly dictionary: Dictionary | undefined;
  /** For a custom type: the same column with the values of its storage. */
  readonly bare?: Field;
  readonly isNullable: boolean;
  readonly isSingle: boolean;
  /** Whether a cell is its own value. */
  readonly isPlain: boolean;
  /** Whether terms and groups look at the elements of a row. A custom value is always whole. */
  readonly isTuple: boolean;
  /** Whether a column of values is one flat list of components. */
  readonly isVector: boolean;
  /** Checks a value. It changes nothing; `row` is for the message. */
  toCell(value: unknown, row?: number): Cell;
  /** Checks a single value, or one element of a list. */
  toScalar(value: unknown, row?: number): Scalar;
  /** The cell that equals a value or stand-in as a whole, or undefined if there can be none. */
  seek(value: unknown): Cell | undefined;
  /** `value` as the end of a range, or undefined if it has the wrong type. */
  toBound(value: unknown): Cell | undefined;
  /** The stored form of a cell. This may add to the dictionary. */
  store(cell: Cell): Cell;
  /** The inverse of `store`. */
  resolve(stored: Cell): Cell;
  /** The inverse of `toCell`. The value shares nothing with the cell. */
  toValue(cell: Cell): unknown;
  /** The value of a stored cell. */
  read(stored: Cell): unknown;
}

export function fieldOf(definition: Definition, dictionary: Dictionary | undefined): Field {
  const { kind, size: [min, max], fallback } = definition;
  const isSingle = definition.layout.shape === "single";
  const isVector = definition.layout.shape === "vector";

  const toScalar = (value: unknown, row?: number): Scalar =>
    kind.toScalar(value) ??
      misfit(value, kind.hint ? `${kind.name} (${kind.hint})` : kind.name, definition.name, row);
  const seek = (value: unknown): Cell | undefined => {
    if (value === undefined || value === null) return value;
    return isSingle ? seekScalar(kind, value) : listCell(value, (part) => seekScalar(kind, part));
  };
  const toBound = (value: unknown): Cell | undefined =>
    isSingle
      ? kind.toBound?.(value)
      : listCell(value, (part) => seekScalar(kind, part) ?? kind.toBound?.(part));
  const resolve = (stored: Cell): Cell =>
    dictionary ? mapCell(stored, (code) => dictionary.at(code as number)) : stored;
  const toValue = (cell: Cell): unknown => {
    if (isListCell(cell)) return isVector ? new kind.lane!(cell as number[]) : cell.slice();
    return cell !== null && kind.fromScalar ? kind.fromScalar(cell) : cell;
  };

  const field: Field = {
    ...definition,
    definition,
    dictionary,
    isNullable: fallback === null,
    isSingle,
    isPlain: isSingle && !kind.fromScalar,
    isTuple: definition.layout.shape === "tuple",
    isVector,
    toCell(value, row) {
      if (value === undefined || value === null) {
        expectValue(
          fallback !== undefined,
          "a value, as the column is required",
          value,
          definition.name,
          row,
        );
        return fallback;
      }
      if (isSingle) return toScalar(value, row);
      if (isList(value)) {
        const elements = listOf(value.length, (i) => toScalar(value[i], row));
        const list = definition.spec.flags & FLAG_UNIQUE ? withoutRepeats(elements) : elements;
        if (list.length >= min && list.length <= max) return list;
      }
      const count = min === max ? min : max < 2 ** 32 - 1 ? `${min} to ${max}` : `${min} or more`;
      unexpected("INVALID_VALUE", `a list of ${count} values`, value, definition.name, row);
    },
    toScalar,
    seek,
    toBound,
    store: (cell) => dictionary ? mapCell(cell, (scalar) => dictionary.add(scalar)) : cell,
    resolve,
    toValue,
    read: (stored) => toValue(resolve(stored)),
  };
  return definition.wrap?.(field) ?? field;
}

/** The column with the values of its storage type, which snapshots and commits hold. */
export function bare(field: Field): Field {
  return field.bare ?? field;
}

export function withDictionary(field: Field, dictionary: Dictionary | undefined): Field {
  return fieldOf(field.definition, dictionary);
}

export function misfit(value: unknown, type: string, column: string, row?: number): never {
  fail("INVALID_VALUE", `${show(value)} does not fit ${type}`, column, row);
}

/** Undefined unless `value` is a list, all of whose parts convert. */
function listCell(
  value: unknown,
  convert: (part: unknown) => Scalar | undefined,
): Scalar[] | undefined {
  if (!isList(value)) return undefined;
  const scalars = listOf(value.length, (i) => convert(value[i]));
  return scalars.every((scalar) => scalar !== undefined) ? scalars : undefined;
}

/** Keeps the first of equal scalars. Spreading a `Set` would turn -0 into 0. */
function withoutRepeats(list: readonly Scalar[]): Scalar[] {
  const seen = new Set<Scalar>();
  return list.filter((element) => {
    const isNew = !seen.has(element);
    seen.add(element);
    return isNew;
  });
}
