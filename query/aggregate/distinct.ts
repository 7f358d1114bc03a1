import type { Block } from "../../columns/block.ts";
import { integerBounds } from "../../columns/extract.ts";
import type { Field } from "../../columns/field.ts";
import type { Frame } from "../../columns/frame.ts";
import { PairTable } from "../../internal/hash.ts";
import { type NumberArray, widen } from "../../internal/lanes.ts";
import { type Cell, isListCell, type Scalar } from "../../internal/scalars.ts";

/** Rows of one slab, each with a number. A row with a tuple may be listed more than once. */
export interface Labelled {
  readonly offsets: Uint16Array;
  readonly labels: Int32Array;
}

/** What {@linkcode Distinct} found. `from[i]` is the given row behind entry `i`, unless all are one to one. */
export interface Found {
  readonly ids: Int32Array;
  readonly from?: readonly number[];
}

/** The bounds of an integer column, if a table over them is not much longer than the column. */
function closeIntegers(frame: Frame, { name }: Field): [number, number] | undefined {
  const bounds = integerBounds(frame, frame.header.position(name));
  return bounds && bounds[1] - bounds[0] <= 2 * frame.length ? bounds : undefined;
}

/** Numbers the distinct values of a column (the elements, for a tuple) in order of appearance. */
export class Distinct {
  /** The first cell seen of each value. */
  readonly cells: Cell[] = [];
  readonly #field: Field;
  readonly #numbers: PairTable | undefined;
  readonly #others = new Map<Scalar | null, number>();
  /** For codes and close integers: one more than the id of `#least + i`, or 0 until it is seen. */
  readonly #table: Int32Array | undefined;
  readonly #least: number = 0;
  #nullID: number | undefined;

  constructor(frame: Frame, field: Field) {
    this.#field = field;
    const { dictionary, kind, isSingle, isTuple } = field;
    if (!isSingle && !isTuple) return;
    const range = dictionary ? [0, dictionary.size] : closeIntegers(frame, field);
    if (range) {
      this.#least = range[0];
      this.#table = new Int32Array(range[1] - range[0] + 1);
    } else if (typeof kind.storage.blank === "number" && kind.sum !== "bigint") {
      this.#numbers = new PairTable();
    }
  }

  find(block: Block, offsets: Uint16Array): Found {
    if (this.#field.isTuple) return this.#findElements(block, offsets);
    const ids = new Int32Array(offsets.length);
    if (this.#field.isSingle && !block.nulls && (this.#table || this.#numbers)) {
      const stored = widen(block.data.decode() as NumberArray);
      for (let i = 0; i < ids.length; i++) ids[i] = this.#idOfStored(stored[offsets[i]]);
    } else {
      for (let i = 0; i < ids.length; i++) ids[i] = this.#idOfStored(block.get(offsets[i]));
    }
    return { ids };
  }

  #findElements(block: Block, offsets: Uint16Array): Found {
    const ids: number[] = [];
    const from: number[] = [];
    const lastSeenIn = new Map<number, number>();
    offsets.forEach((offset, i) => {
      for (const element of block.get(offset) as Scalar[] | null ?? [null]) {
        const id = this.#idOfStored(element);
        if (lastSeenIn.get(id) === i) continue;
        lastSeenIn.set(id, i);
        ids.push(id);
        from.push(i);
      }
    });
    return { ids: new Int32Array(ids), from };
  }

  #idOfStored(stored: Cell): number {
    const table = this.#table;
    if (!table) return this.#idOf(this.#field.resolve(stored));
    if (stored === null) return this.#nullID ??= this.cells.push(null) - 1;
    return (table[stored as number - this.#least] ||= this.#admit(stored)) - 1;
  }

  /** One more than the id of a value that the table has not seen. */
  #admit(stored: Cell): number {
    const cell = this.#field.resolve(stored);
    // A dictionary may have a code for 0 and another for -0.
    return cell === 0 ? this.#idOf(cell) + 1 : this.cells.push(cell);
  }

  #idOf(cell: Cell): number {
    const numbers = this.#numbers;
    let id: number | undefined;
    if (numbers) {
      // Null takes a bit pattern that no number is given.
      id = cell === null ? numbers.idOf(-2, -1) : numbers.idOfNumber(cell as number);
    } else {
      const key = this.#keyOf(cell);
      id = this.#others.get(key);
      if (id === undefined) this.#others.set(key, id = this.cells.length);
    }
    if (id === this.cells.length) this.cells.push(cell);
    return id;
  }

  #keyOf(cell: Cell): Scalar | null {
    if (!isListCell(cell)) return cell === null ? null : this.#field.kind.canonical?.(cell) ?? cell;
    return cell.map((part) => typeof part === "string" ? JSON.stringify(part) : part).join();
  }
}
