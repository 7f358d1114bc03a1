import type { Block } from "../../columns/block.ts";
import type { Field } from "../../columns/field.ts";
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

/** Numbers the distinct values of a column (the elements, for a tuple) in order of appearance. */
export class Distinct {
  /** The first cell seen of each value. */
  readonly cells: Cell[] = [];
  readonly #field: Field;
  readonly #numbers: PairTable | undefined;
  readonly #others = new Map<Scalar | null, number>();
  /** One more than the id of each code, or 0 where it is not known yet. */
  readonly #idByCode: Int32Array | undefined;

  constructor(field: Field) {
    this.#field = field;
    const hasScalars = field.isSingle || field.isTuple;
    const hasNumbers = typeof field.kind.storage.blank === "number" && field.kind.sum !== "bigint";
    if (hasScalars && hasNumbers) this.#numbers = new PairTable();
    if (hasScalars && field.dictionary) this.#idByCode = new Int32Array(field.dictionary.size);
  }

  find(block: Block, offsets: Uint16Array): Found {
    if (this.#field.isTuple) return this.#findElements(block, offsets);
    const ids = new Int32Array(offsets.length);
    if (this.#field.isSingle && !block.nulls && (this.#idByCode || this.#numbers)) {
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
    const idByCode = this.#idByCode;
    if (!idByCode || stored === null) return this.#idOf(this.#field.resolve(stored));
    return (idByCode[stored as number] ||= this.#idOf(this.#field.resolve(stored)) + 1) - 1;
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
