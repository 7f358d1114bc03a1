import { Column, type DataType } from "@uwdata/flechette";
import { cellBudget } from "../../internal/limits.ts";
import type { TableBuilder } from "../builder.ts";
import type { ArrowArray } from "./array.ts";
import { cellsOf, findDictionaries, readArray, skipArray } from "./arrays.ts";
import { Buffers } from "./buffers.ts";
import { checkWithin } from "./flatbuffer.ts";
import type { Contents } from "./messages.ts";

/** The arrays of each wanted column, up to the builder's limit. It tells the builder their lengths. */
export function readBatches(
  { schema: { fields }, messages }: Contents,
  wanted: readonly boolean[],
  builder: TableBuilder,
): ArrowArray[][] {
  const entryTypes = new Map<number, DataType>();
  fields.forEach(({ type }, i) => wanted[i] && findDictionaries(type, entryTypes));
  const dictionaries = new Map<number, Column<unknown>>();
  const columns = fields.map((): ArrowArray[] => []);
  let rest = builder.limit;
  for (const message of messages) {
    if (rest === 0) break;
    const from = new Buffers(message);
    if (message.dictionary) {
      const { id, isDelta } = message.dictionary;
      const type = entryTypes.get(id);
      if (!type) continue;
      const added = readArray(type, from, dictionaries);
      // Entries that no row uses are no cells, but they are decoded all the same.
      cellBudget().spend(cellsOf(added));
      const earlier = isDelta ? dictionaries.get(id)?.data ?? [] : [];
      dictionaries.set(id, new Column([...earlier, added], type));
      continue;
    }
    checkWithin("a batch", 0, message.length, Number.MAX_SAFE_INTEGER);
    const length = Math.min(message.length, rest);
    fields.forEach(({ type }, i) => {
      if (!wanted[i]) return skipArray(type, from);
      const array = readArray(type, from, dictionaries, rest);
      if (array.length !== length) throw new RangeError("a column is not as long as its batch");
      builder.budget.spend(cellsOf(array));
      columns[i].push(array);
    });
    if (!wanted.includes(true)) cellBudget().spend(length);
    builder.setChunks([length]);
    rest -= length;
  }
  return columns;
}
