import { describe, it } from "node:test";
import { OPTIONAL, Table } from "@colonnade/table";
import { range, same } from "../support.js";

const words = (count) => range(count, (i) => ({ word: i === count - 1 ? null : `w${i}` }));

function tableOf(count, flags) {
  const table = new Table({ word: { type: "str", cardinality: OPTIONAL, flags } });
  table.addRows(words(count));
  table.query().where("word", "w1").count();
  return table;
}

const WAYS_TO_LOSE_THE_NULL = {
  removeRow: (table) => (table.removeRow(table.length - 1), table),
  updateRow: (table) => (table.updateRow(table.length - 1, { word: "x" }), table),
  delete: (table) => (table.query().where("word", null).delete(), table),
  update: (table) => (table.query().where("word", null).update({ word: "x" }), table),
  slice: (table) => table.slice(0, table.length - 1),
};

describe("a kept filter", () => {
  for (const [way, lose] of Object.entries(WAYS_TO_LOSE_THE_NULL)) {
    it(`is asked only about the rows that are left after ${way}`, () => {
      for (const [count, flags] of [[100, 0], [100, 1], [20_000, 0]]) {
        const table = lose(tableOf(count, flags));
        const asked = [];
        table.defineFilter("long", "word", (word) => (asked.push(word), word.length > 2));
        same(asked, [...table].map((row) => row.word));
        same(table.query().with("long").count(), count - 11);
      }
    });
  }

  it("is not asked about a value that came and went between queries", () => {
    const table = tableOf(100, 0).slice(0, 99);
    table.defineFilter("long", "word", (word) => word.length > 2);
    table.addRows(words(200));
    table.removeRow(table.length - 1);
    same(table.query().with("long").count(), 89 + 189);
  });
});
