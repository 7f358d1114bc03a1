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
});
