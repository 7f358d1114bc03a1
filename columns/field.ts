import { isList } from "../internal/checks.ts";
import { fail, show, unexpected } from "../internal/errors.ts";
import { type Cell, isListCell, type Scalar } from "../internal/scalars.ts";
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
export class Field implements Definition {
  readonly name: string;
  readonly spec: FullColumnSpec;
  readonly kind: Kind;
  readonly layout: Layout;
  readonly size: Cardinality;
  readonly fallback: Cell | undefined;
  readonly codec: CustomColumnType | undefined;
  readonly dictionary: Dictionary | undefined;
  readonly isSingle: boolean;
  /** Whether a cell is its own value. */
  readonly isPlain: boolean;

  constructor(definition: Definition, dictionary: Dictionary | undefined) {
    this.name = definition.name;
    this.spec = definition.spec;
    this.kind = definition.kind;
    this.layout = definition.layout;
    this.size = definition.size;
    this.fallback = definition.fallback;
    this.codec = definition.codec;
    this.dictionary = dictionary;
    this.isSingle = this.layout.shape === "single";
    this.isPlain = this.isSingle && !this.codec && !this.kind.fromScalar;
  }

  get isNullable(): boolean {
    return this.fallback === null;
  }

  /** Whether terms and groups look at the elements of a row. A custom value is always whole. */
  get isTuple(): boolean {
    return this.layout.shape === "tuple" && !this.codec;
  }

  /** Whether a column of values is one flat list of components. */
  get isVector(): boolean {
    return this.layout.shape === "vector" && !this.codec;
  }

  /** The same column with the values of its storage type, which snapshots and commits hold. */
  get bare(): Field {
    return this.codec ? new Field({ ...this, codec: undefined }, this.dictionary) : this;
  }

  /** Checks a value. It changes nothing; `row` is for the message. */
  toCell(value: unknown, row?: number): Cell {
    if (value === undefined || value === null) {
      if (this.fallback !== undefined) return this.fallback;
      const expected = "a value, as the column is required and has no default";
      unexpected("INVALID_VALUE", expected, value, { column: this.name, row });
    }
    if (this.codec) value = this.#encode(value) ?? this.#misfit(value, row, this.spec.type);
    return this.isSingle ? this.toScalar(value, row) : this.#toList(value, row);
  }

  /** Checks a single value, or one element of a list. */
  toScalar(value: unknown, row?: number): Scalar {
    return this.kind.toScalar(value) ?? this.#misfit(value, row, labelOf(this.kind));
  }

  #encode(value: unknown): unknown {
    const isValid = this.codec!.validate?.(value, this.spec);
    return isValid || isValid === undefined ? this.codec!.encode(value, this.spec) : undefined;
  }

  #misfit(value: unknown, row: number | undefined, label: string): never {
    fail("INVALID_VALUE", `${show(value)} does not fit ${label}`, { column: this.name, row });
  }

  #toList(value: unknown, row: number | undefined): Scalar[] {
    const [min, max] = this.size;
    if (isList(value)) {
      let list: Scalar[] = [];
      for (let i = 0; i < value.length; i++) list.push(this.toScalar(value[i], row));
      if (this.spec.flags & FLAG_UNIQUE && list.length > 1) list = withoutRepeats(list);
      if (list.length >= min && list.length <= max) return list;
    }
    const count = min === max ? min : max < 2 ** 32 - 1 ? `${min} to ${max}` : `${min} or more`;
    unexpected("INVALID_VALUE", `a list of ${count} values`, value, { column: this.name, row });
  }

  /** The cell that equals `value` as a whole, or undefined if there can be none. */
  seek(value: unknown): Cell | undefined {
    if (value === undefined || value === null) return value;
    if (this.codec) value = this.#encode(value);
    if (this.isSingle) return this.kind.toScalar(value);
    if (!isList(value)) return undefined;
    const list = Array.from(value, (element) => this.kind.toScalar(element));
    return list.includes(undefined) ? undefined : list as Scalar[];
  }

  /** `value` as the end of a range, or undefined if it has the wrong type. */
  toBound(value: unknown): Cell | undefined {
    if (!this.isSingle) return this.seek(value);
    return this.kind.toBound?.(this.codec ? this.#encode(value) : value);
  }

  /** The stored form of a cell. This may add to the dictionary. */
  store(cell: Cell): Cell {
    const { dictionary } = this;
    if (!dictionary || cell === null) return cell;
    return isListCell(cell) ? cell.map((element) => dictionary.add(element)) : dictionary.add(cell);
  }

  /** The inverse of {@linkcode store}. */
  resolve(stored: Cell): Cell {
    if (!this.dictionary || stored === null) return stored;
    const { values } = this.dictionary;
    return isListCell(stored)
      ? stored.map((code) => values[code as number])
      : values[stored as number];
  }

  /** The inverse of {@linkcode toCell}. The value shares nothing with the cell. */
  toValue(cell: Cell): unknown {
    if (this.isPlain || cell === null) return cell;
    const { kind, layout, codec } = this;
    let value: unknown;
    if (!isListCell(cell)) value = kind.fromScalar ? kind.fromScalar(cell) : cell;
    else value = layout.shape === "vector" ? new kind.lane!(cell as number[]) : cell.slice();
    return codec ? codec.decode(value, this.spec) : value;
  }

  read(stored: Cell): unknown {
    return this.toValue(this.resolve(stored));
  }
}

/** Keeps the first of equal scalars. Spreading a `Set` would turn -0 into 0. */
function withoutRepeats(list: readonly Scalar[]): Scalar[] {
  const seen = new Set<Scalar>();
  return list.filter((element) => seen.size < seen.add(element).size);
}
