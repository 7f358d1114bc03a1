import { assertEquals } from "@std/assert";
import { test } from "node:test";
import { Table } from "@colonnade/table";
import { Program } from "../../../query/expressions/program.ts";

const ROWS = 150_000;
const table = new Table({ id: { type: "u32" }, lot: { type: "u8" }, price: { type: "f64" } });
table.addRows(Array.from({ length: ROWS }, (_, id) => ({ id, lot: id % 20, price: id % 977 / 7 })));

const derived = () => table.query().derive((c) => ({ cost: c.price.mul(3), key: c.lot.add(1) }));
const stored = derived().toTable();

function countingRows(read) {
  const { run } = Program.prototype;
  let count = 0;
  Program.prototype.run = function (rows, ...readers) {
    count += (rows.offsets ?? rows.slab).length;
    return run.call(this, rows, ...readers);
  };
  try {
    return { result: read(), count };
  } finally {
    Program.prototype.run = run;
  }
}

const SELECTIONS = {
  "a term": [(query) => query.where({ lot: 3 }), ROWS / 20],
  "a page": [(query) => query.limit(1000, 65_000), 1000],
  "a sorted page": [(query) => query.sortBy("price").limit(500), 500],
  "no match": [(query) => query.where({ lot: 99 }), 0],
};
const rowsOf = (result) => result.query().toArray();
const READS = {
  "a sum": (query) => query.sum("cost"),
  "a median": (query) => query.aggregate({ middle: ["median", "cost"] }),
  "a group key": (query) => query.countBy("key"),
  "a group's sum": (query) => rowsOf(query.groupBy("lot").aggregate({ all: ["sum", "cost"] })),
  "a table": (query) => rowsOf(query.select("id", "cost").toTable()),
  "a window": (query) =>
    rowsOf(query.select("id").groupBy("lot").window({ before: ["lag", "cost"] })),
};

for (const [selection, [select, count]] of Object.entries(SELECTIONS)) {
  for (const [name, read] of Object.entries(READS)) {
    test(`${name} works out only the selected rows, with ${selection}`, () => {
      const result = read(select(stored.query()));
      assertEquals(countingRows(() => read(select(derived()))), { result, count });
    });
  }
}
