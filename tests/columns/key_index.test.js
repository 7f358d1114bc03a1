import { describe, it } from "node:test";
import { FLAG_KEY, Table } from "@colonnade/table";
import { Segment } from "../../columns/storage/segment.ts";
import { range, same } from "../support.js";

describe("a key index", () => {
  it("reads a few cells for each look-up after a large delete", () => {
    const table = new Table({ id: { type: "u32", flags: FLAG_KEY }, digit: { type: "u8" } });
    table.addRows(range(40_000, (id) => ({ id, digit: id % 10 })));
    table.query().where("digit", [1, 2]).delete();
    const { get } = Segment.prototype;
    let reads = 0;
    Segment.prototype.get = function (row) {
      reads++;
      return get.call(this, row);
    };
    try {
      for (let id = 0; id < 40_000; id += 10) same(table.findBy("id", id).__row, id * 8 / 10);
    } finally {
      Segment.prototype.get = get;
    }
    same(reads < 6 * 40_000, true, `${reads} reads`);
  });
});
