import { expectValue, fail, show, unexpected } from "../internal/errors.ts";
import { type Cell, isListCell, listOf, mapCell, type Scalar } from "../internal/scalars.ts";
import { isList } from "../internal/shapes.ts";
import type { CustomColumnType } from "./custom_types.ts";
import type { Dictionary } from "./dictionary.ts";
import { type Kind, labelOf } from "./kinds/kind.ts";
import { type Cardinality, FLAG_UNIQUE, type FullColumnSpec } from "./spec.ts";
import type { Layout } from "./storage.ts";

/** A spec, checked and worked out. */
export interface Definition {
  readonly name: string;
  readonly spec: FullColumnSpec;
  readonly kind: Kind;
  readonly layout: Layout;
  /** How many scalars a tuple or vector has. */
  readonly size: Cardinality;
  /** What a missing value becomes; undefined if it is an error. */
  readonly fallback: Cell | undefined;
  readonly codec: CustomColumnType | undefined;
}

/**
 * One column of a table, without its rows. It converts between the three forms of a row's content:
 * the user's *value*, a *cell* of scalars, and the *stored* cell, with codes if it has a dictionary.
 */
export interface Field extends Definition {
  readonly dictionary: Dictionary | undefined;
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
  /** The cell that equals `value` as a whole, or undefined if there can be none. */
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
  const { name, spec, kind, layout, size, fallback, codec } = definition;
  const [min, max] = size;
  const isSingle = layout.shape === "single";

  const misfit = (value: unknown, row: number | undefined, label: string): never =>
    fail("INVALID_VALUE", `${show(value)} does not fit ${label}`, name, row);
  const encode = (value: unknown): unknown =>
    !codec
      ? value
      : (codec.validate?.(value, spec) ?? true)
      ? codec.encode(value, spec)
      : undefined;
  const toScalar = (value: unknown, row?: number): Scalar =>
    kind.toScalar(value) ?? misfit(value, row, labelOf(kind));

  const seek = (value: unknown): Cell | undefined => {
    if (value === undefined || value === null) return value;
    value = encode(value);
    if (isSingle) return kind.toScalar(value);
    const list = isList(value) ? Array.from(value, kind.toScalar) : [undefined];
    return list.includes(undefined) ? undefined : list as Scalar[];
  };
  const entryOf = (code: Scalar) => dictionary!.values[code as number];
  const resolve = (stored: Cell): Cell => dictionary ? mapCell(stored, entryOf) : stored;
  const toValue = (cell: Cell): unknown => {
    if (cell === null) return cell;
    const value = !isListCell(cell)
      ? kind.fromScalar?.(cell) ?? cell
      : layout.shape === "vector"
      ? new kind.lane!(cell as number[])
      : cell.slice();
    return codec ? codec.decode(value, spec) : value;
  };

  return {
    name,
    spec,
    kind,
    layout,
    size,
    fallback,
    codec,
    dictionary,
    isNullable: fallback === null,
    isSingle,
    isPlain: isSingle && !codec && !kind.fromScalar,
    isTuple: layout.shape === "tuple" && !codec,
    isVector: layout.shape === "vector" && !codec,
    toCell(value, row) {
      if (value === undefined || value === null) {
        expectValue(fallback !== undefined, "a value, as the column is required", value, name, row);
        return fallback;
      }
      const encoded = encode(value) ?? misfit(value, row, spec.type);
      if (isSingle) return toScalar(encoded, row);
      let list = isList(encoded) && listOf(encoded.length, (i) => toScalar(encoded[i], row));
      if (list && spec.flags & FLAG_UNIQUE) list = withoutRepeats(list);
      if (list && list.length >= min && list.length <= max) return list;
      unexpected(
        "INVALID_VALUE",
        `a list of ${min < max ? `${min} to ` : ""}${max} values`,
        value,
        name,
        row,
      );
    },
    toScalar,
    seek,
    toBound: (value) => isSingle ? kind.toBound?.(encode(value)) : seek(value),
    store: (cell) => dictionary ? mapCell(cell, (scalar) => dictionary.add(scalar)) : cell,
    resolve,
    toValue,
    read: (stored) => toValue(resolve(stored)),
  };
}

/** The same column with the values of its storage type, which snapshots and commits hold. */
export function bare(field: Field): Field {
  return fieldOf({ ...field, codec: undefined }, field.dictionary);
}

/** Keeps the first of equal scalars. Spreading a `Set` would turn -0 into 0. */
function withoutRepeats(list: readonly Scalar[]): Scalar[] {
  const seen = new Set<Scalar>();
  return list.filter((element) => seen.size < seen.add(element).size);
}
