import type { Field } from "../../columns/schema/field.ts";
import { Segment } from "../../columns/storage/segment.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import type { Cell } from "../../internal/scalars.ts";

/** Rows on their way into a slab, kept by column so that nothing is allocated for a row. */
export class RowBuffer {
  length = 0;
  readonly #fields: readonly Field[];
  readonly #columns: Cell[][];

  constructor(fields: readonly Field[]) {
    this.#fields = fields;
    this.#columns = fields.map(() => []);
  }

  /** Stores a checked row. If a dictionary refuses a cell, the row does not count. */
  push(cells: readonly Cell[]): void {
    for (let column = 0; column < cells.length; column++) {
      this.#columns[column][this.length] = this.#fields[column].store(cells[column]);
    }
    this.length++;
  }

  /** One slab, or none without rows. The buffer must not be used afterwards. */
  toSlabs(): Slab[] {
    const length = this.length;
    if (length === 0) return [];
    const segments = this.#columns.map((cells, column) => {
      cells.length = length;
      return Segment.ofCells(this.#fields[column].layout, cells);
    });
    return [{ length, segments }];
  }
}
