import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { OPTIONAL, Table } from "@colonnade/table";

const RELATIONS = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  gt: (a, b) => a > b,
  gte: (a, b) => a >= b,
  lt: (a, b) => a < b,
  lte: (a, b) => a <= b,
};
const SCALES = [(n) => n, (n) => n * 257 - n % 2, (n) => n + 1e6, (n) => n * 1000, (n) => n - 128];

test("two columns of small integers compare alike in every lane, base and step", () => {
  for (const length of [1, 17, 1003]) {
    for (const [left, right] of SCALES.flatMap((left) => SCALES.map((right) => [left, right]))) {
      const rows = Array.from({ length }, (_, id) => ({
        id,
        a: left(id * 7 % 256),
        b: id % 50 === 9 ? null : right(id * 23 % 256),
      }));
      const number = { type: "i32", cardinality: OPTIONAL };
      const table = new Table({ id: { type: "u32" }, a: number, b: number });
      table.addRows(rows);
      for (const [method, holds] of Object.entries(RELATIONS)) {
        const expected = rows.filter(({ a, b }) => b !== null && holds(a, b));
        const query = table.query().where((c) => c.a[method](c.b));
        assertEquals(query.toArray().map(({ id }) => id), expected.map(({ id }) => id));
        assertEquals(query.count(), expected.length);
      }
    }
  }
});
