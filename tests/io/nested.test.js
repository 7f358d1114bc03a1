import { deepStrictEqual as same } from "node:assert/strict";
import { describe, it } from "node:test";
import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { fromArrow, toArrow } from "../../io/arrow.ts";
import { fromParquet, toParquet } from "../../io/parquet.ts";
import { Table } from "../../mod.ts";

describe("nested values", () => {
  it("come back from our own Arrow and Parquet as they were", async () => {
    const rows = [{ a: { x: 1e20 } }, { a: JSON.parse('{"__proto__":{"b":[-1e18]}}') }, {
      a: 1e20,
    }];
    const table = Table.from(rows);
    same([...fromArrow(toArrow(table))], rows);
    same([...await fromParquet(await toParquet(table))], rows);
  });

  it("have NaN and infinities as text in a struct, and as numbers in a tuple", () => {
    const columns = { a: [{ x: NaN }, { x: -Infinity }], b: [[NaN, 0.5], [1.5]] };
    same([...fromArrow(tableToIPC(tableFromArrays(columns), {}))], [
      { a: { x: "NaN" }, b: [NaN, 0.5] },
      { a: { x: "-Infinity" }, b: [1.5] },
    ]);
  });
});
