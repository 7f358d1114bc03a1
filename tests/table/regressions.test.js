// Mistakes that are easy to make in a column store.
import { describe, it } from "node:test";
import { decodeBinary } from "@thi.ng/rle-pack/binary";
import {
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_RLE,
  matchRegExp,
  OPTIONAL,
  Table,
  ZERO_PLUS,
} from "@colonnade/table";
import { ids, range, refused, same, tableOf } from "../support.js";

describe("known traps", () => {
  it("removing a middle row of a vector column", () => {
    const table = tableOf({ type: "u8vec", cardinality: [2, 2] }, [[1, 2], [3, 4], [5, 6]]);
    table.removeRow(1);
    same([...table.columns.v], [Uint8Array.of(1, 2), Uint8Array.of(5, 6)]);
  });

  it("removeColumn", () => {
    const table = Table.from([{ a: 1, b: 2 }]);
    same([table.removeColumn("a"), table.removeColumn("a")], [true, false]);
    same([[...table], Object.keys(table.schema), Object.keys(table.columns)], [[{ b: 2 }], ["b"], [
      "b",
    ]]);
  });

  it("each spelling of an ISO 8601 offset", () => {
    const values = ["T10:00Z", " 10:00", "T11:00+01", "T11:30+0130", "T09:00:00.000-01:00"].map((
      time,
    ) => `2024-03-04${time}`);
    const table = Table.load({
      schema: { v: { type: "date" } },
      columns: { v: { values } },
      length: 5,
    });
    same([...table.columns.v.runs()], [{ value: new Date(Date.UTC(2024, 2, 4, 10)), count: 5 }]);
  });

  it("valueRange on an unsorted column", () => {
    same(ids(tableOf({ type: "u8" }, [5, 99, 6]).query().valueRange("v", 5, 6)), [0, 2]);
  });

  it("finding 0.1 in an indexed f32", () => {
    same(ids(tableOf({ type: "f32", flags: FLAG_BITMAP }, [1, 0.1, 0]).query().where("v", 0.1)), [
      1,
    ]);
  });

  it("querying a tuple column that has nulls", () => {
    const table = tableOf({ type: "str", cardinality: ZERO_PLUS }, [["a"], null, []]);
    same([ids(table.query().where("v", "a")), ids(table.query().where("v", null))], [[0], [1]]);
    same(ids(table.query().nand("v", "a")), [1, 2]);
  });

  it('an "or" term after an empty result', () => {
    same(ids(tableOf({ type: "u8" }, [1, 2]).query().where("v", 9).where("v", 2, "or")), [1]);
  });

  it("null and an unknown value in a nullable dictionary", () => {
    const table = tableOf({ type: "str", cardinality: OPTIONAL, flags: FLAG_DICT }, ["a", null]);
    same([ids(table.query().where("v", null)), table.indexOf("v", "unknown")], [[1], -1]);
  });

  it("a global regular expression", () => {
    same(
      ids(tableOf({ type: "str" }, ["a", "a", "a"]).query().matchColumn("v", matchRegExp(/a/g))),
      [0, 1, 2],
    );
  });

  it("half of a bad batch, and its dictionary entries", () => {
    const table = tableOf({ type: "str", flags: FLAG_DICT }, ["a"]);
    refused(() => table.addRows([{ v: "x" }, { v: "y" }, { v: 1 }]), "INVALID_VALUE");
    table.addRows([{ v: "y" }, { v: "x" }]);
    same(table.toJSON().columns.v, {
      dict: { index: ["a", "y", "x"], next: 3 },
      values: [0, 1, 2],
    });
  });

  it("Infinity through JSON", () => {
    const values = [Infinity, -Infinity, NaN, -0];
    same([...Table.load(JSON.stringify(tableOf({ type: "f64" }, values))).columns.v], values);
  });

  it("runs of 65,536·k + 1 equal values", () => {
    for (
      const values of [65_536, 65_537, 65_538, 131_073].flatMap((n) => [
        range(n, () => 0),
        [1, 2, ...range(n, () => 7)],
      ])
    ) {
      const snapshot = tableOf({ type: "u8", flags: FLAG_RLE }, values).toJSON();
      same(decodeBinary(Uint8Array.from(snapshot.columns.v.values)), Uint8Array.from(values));
      same(Table.load(snapshot).columns.v.toArray(), Uint8Array.from(values));
    }
  });

  it("a column named constructor", () => {
    const table = new Table({ constructor: { type: "str", cardinality: OPTIONAL } });
    table.addRows([{}, { constructor: "x" }]);
    same([...Table.load(JSON.stringify(table)).columns.constructor], [null, "x"]);
    same(new Table({}).columns.constructor, undefined);
  });

  it("a snapshot with fewer values than its length", () => {
    const snapshot = { schema: { v: { type: "u8" } }, columns: { v: { values: [1] } }, length: 2 };
    same(refused(() => Table.load(snapshot), "INVALID_SNAPSHOT", "2 values").column, "v");
  });

  it("a caller changing a tuple after adding it", () => {
    const tuple = ["a"];
    const table = tableOf({ type: "str", cardinality: ZERO_PLUS }, [tuple]);
    tuple.push("b");
    same(table.getRow(0), { v: ["a"] });
  });

  it("a value that the column cannot hold", () => {
    const table = tableOf({ type: "u8" }, [0, 1]);
    for (const value of [256, 0.5, "0", false, undefined, NaN]) {
      same(ids(table.query().where("v", value)), []);
    }
  });
});
