import { describe, it } from "node:test";
import { Table, ZERO_PLUS } from "@colonnade/table";
import { range, same, tuned } from "../support.js";

const WORDS = ["", "a", "a\0", "stem", "stem-a", "stem-b", "sten", "é", "\uffff", "😀"];

describe("the first rows by a tuple of plain text", () => {
  it("are those of the whole sort", () =>
    tuned({ slabRows: 256 }, () => {
      const rows = range(4000, (id) => ({
        id,
        v: range(id % 499 ? 1 + id % 3 : 0, (i) => WORDS[(id * 7 + i * (id >> 4)) % WORDS.length]),
      }));
      const table = Table.from(rows, { v: { type: "str", flags: 0, cardinality: ZERO_PLUS } });
      for (const isAscending of [true, false]) {
        const sorted = () => table.query().sortBy(["v", isAscending]);
        for (const k of [1, 20, 240]) {
          same(sorted().limit(k).toArray(), sorted().toArray().slice(0, k));
        }
      }
    }));

  it("come from slabs that have no text at all", () =>
    tuned({ slabRows: 64 }, () => {
      const listOf = (id) => id < 64 ? [] : id < 128 ? null : [["a", ""], ["a\0"], ["a"]][id % 3];
      const schema = { v: { type: "str", flags: 0, cardinality: ZERO_PLUS } };
      const table = Table.from(range(192, (id) => ({ id, v: listOf(id) })), schema);
      for (const source of [table, Table.fromBytes(table.toBytes())]) {
        const lists = source.query().sortBy("v").toArray().map(({ v }) => JSON.stringify(v));
        const filled = [...new Set(lists.slice(128))];
        same(filled, ['["a"]', '["a",""]', '["a\\u0000"]']);
      }
    }));
});
