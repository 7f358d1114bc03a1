// A fixed run of commits, the same in any process. fixtures/store-1 holds its start, so it must
// never change.
import { FLAG_DICT, FLAG_KEY, increment, Table } from "@colonnade/table";
import { range } from "../../support.js";

export const SCHEMA = {
  id: { type: "u32", flags: FLAG_KEY },
  tag: { type: "str", flags: FLAG_DICT },
  count: { type: "i32" },
};

const rowOf = (id) => ({ id, tag: `t${id % 5}`, count: id % 11 });

const WRITES = [
  (table, n) => table.addRows(range(3, (i) => rowOf(2000 * n + i))),
  (table) => table.patchRow(0, { count: increment(1), tag: `\ud800${table.revision}` }),
  (table, n) => table.addColumn("extra", { type: "i64", default: 0n }, (row) => BigInt(row.id + n)),
  (table, n) => table.addRows(range(1500, (i) => rowOf(2000 * n + i))),
  (table, n) =>
    table.transaction(() => {
      table.removeRow(1);
      table.upsertRows("id", [rowOf(0), rowOf(2000 * n)]);
    }),
  (table) => table.createIndex("count", "sorted"),
  (table) => table.query().where({ count: { gt: 1 }, id: { gt: 0 } }).delete(),
  (table) => {
    const other = table.copy();
    other.removeColumn("extra");
    other.dropIndex("count", "sorted");
    other.splice(4, 1000);
    table.restore(other);
  },
];

/** Makes the commit that follows the table's revision. */
export function writeNext(table) {
  WRITES[table.revision % WRITES.length](table, table.revision);
}

export function tableAt(revision) {
  const table = new Table(SCHEMA);
  while (table.revision < revision) writeNext(table);
  return table;
}

export const contentsOf = (table) => [table.revision, table.schema, [...table]];
