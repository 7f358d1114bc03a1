import { readdirSync, readFileSync, statSync } from "node:fs";
import { describe, it } from "node:test";
import { FLAG_DICT, Table } from "@colonnade/table";
import { dataset, refused, same } from "../support.js";

describe("Table.from", () => {
  it("picks a type that has room for later rows", () => {
    for (
      const [values, type, cardinality = [1, 1]] of [
        [[1, 2], "f64"],
        [[null, undefined, 2], "f64", [0, 1]],
        [["a", "b"], "str"],
        [[true], "bool"],
        [[new Date(0)], "date"],
        [[-1n], "i64"],
        [[2n ** 63n], "u64"],
        [[Uint8Array.of(1)], "bytes"],
        [[Float32Array.of(1, 2)], "f32vec", [2, 2]],
        [[[], [NaN]], "num", [0, 2 ** 32 - 1]],
        [[null, ["a"]], "str", [0, 2 ** 32 - 1]],
        [[[], []], "json"],
        [[[1, null]], "json"],
        [["300", 300], "json"],
        [[null], "json", [0, 1]],
      ]
    ) {
      const table = Table.from(values.map((v) => ({ v })));
      same([table.schema.v.type, table.schema.v.cardinality], [type, cardinality]);
      same([...table.columns.v], values.map((v) => v ?? null));
    }
    same(Table.from([..."aaaa"].map((v) => ({ v }))).schema.v.flags, FLAG_DICT);
  });

  it("takes overrides, and the rows of a query", () => {
    const table = Table.from(Table.from([{ a: 1 }]).query(), {
      a: { type: "u8" },
      b: { type: "str", default: "x" },
    });
    same([table.schema.a.type, [...table]], ["u8", [{ a: 1, b: "x" }]]);
  });

  it("refuses what no type holds whole, and too many cells", () => {
    same(refused(() => Table.from([{ v: "a" }, { v: new Date(0) }]), "INVALID_VALUE").row, 1);
    refused(() => Table.from([JSON.parse('{"__proto__": 1}')]), "INVALID_SCHEMA");
    refused(() => Table.from([{ a: 1 }, { b: 1 }], {}, { maxCells: 3 }), "LIMIT_EXCEEDED");
  });

  it("loses nothing of real files", () => {
    const names = readdirSync(dataset("")).filter((name) =>
      name.endsWith(".json") && statSync(dataset(name)).size < 1.5e6
    );
    const files = names.map((name) => JSON.parse(readFileSync(dataset(name), "utf8"))).map((data) =>
      data.features ?? data
    ).filter(Array.isArray);
    same(names.includes("movies.json") && files.length > 30, true);
    for (const rows of files) {
      const table = Table.from(rows);
      const keys = [...new Set(rows.flatMap(Object.keys))];
      const expected = JSON.stringify(rows.map((row) => keys.map((key) => row[key] ?? null)));
      for (const each of [table, Table.load(JSON.stringify(table))]) {
        same(JSON.stringify([...each].map((row) => keys.map((key) => row[key]))), expected);
      }
    }
  });
});
