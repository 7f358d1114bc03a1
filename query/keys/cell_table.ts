import type { Field } from "../../columns/schema/field.ts";
import { checkLimit } from "../../internal/errors.ts";
import { MAX_MAP_SIZE } from "../../internal/limits.ts";
import { type Cell, isListCell, type Scalar } from "../../internal/scalars.ts";
import { stripOf } from "../batches/batch.ts";
import type { Numbering } from "./numbering.ts";

/** Numbers whole lists, and JSON values, whose equality their stored bytes do not show. */
export function cellTable(field: Field, column: number, rows: number): Numbering {
  const slotOf = new Map<Scalar | null, number>();
  const keyOf = (cell: Cell): Scalar | null => {
    if (isListCell(cell)) return JSON.stringify(cell.map(String));
    return cell === null ? null : field.kind.canonical?.(cell) ?? cell;
  };
  return {
    limit: rows,
    get capacity() {
      return slotOf.size;
    },
    number(batch) {
      const { block, offsets, length } = stripOf(batch, column);
      const slots = new Int32Array(length);
      const fresh: number[] = [];
      for (let row = 0; row < length; row++) {
        const key = keyOf(field.resolve(block.get(offsets ? offsets[row] : row)));
        if (!slotOf.has(key)) {
          checkLimit(slotOf.size + 1, MAX_MAP_SIZE, "distinct lists or JSON values in a key");
          slotOf.set(key, slotOf.size);
          fresh.push(row);
        }
        slots[row] = slotOf.get(key)!;
      }
      return { slots, fresh: Uint16Array.from(fresh) };
    },
  };
}
