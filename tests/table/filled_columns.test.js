import { describe, it } from "node:test";
import { assertEquals, assertThrows } from "@std/assert";
import { FLAG_DICT, FLAG_KEY, Table } from "@colonnade/table";

function numbers(length) {
  const table = new Table({ n: { type: "u32" } });
  table.addBatch({ n: Uint32Array.from({ length }, (_, n) => n) });
  return table;
}

describe("addColumn with a function", () => {
  it("fills every slab, and a replica follows", () => {
    const table = numbers(17_000);
    const replica = table.copy();
    table.subscribe((commit) => replica.replay(JSON.parse(JSON.stringify(commit))));
    table.addColumn("id", { type: "i64", flags: FLAG_KEY }, ({ n }) => BigInt(-n));
    table.addColumn(
      "kind",
      { type: "str", flags: FLAG_DICT, default: "even" },
      ({ n }) => n % 2 ? "odd" : null,
    );
    for (const each of [table, replica]) {
      assertEquals(each.getRow(1), { n: 1, id: -1n, kind: "odd" });
      assertEquals(each.getRow(16_998), { n: 16_998, id: -16_998n, kind: "even" });
    }
  });

  it("changes nothing when it fails", () => {
    const table = numbers(300);
    const failures = [
      ["INVALID_VALUE", { type: "u8" }, ({ n }) => n],
      ["INVALID_VALUE", { type: "u8" }, () => undefined],
      ["DUPLICATE_KEY", { type: "u8", flags: FLAG_KEY }, ({ n }) => n % 256],
      ["INVALID_STATE", { type: "u8" }, () => table.clear()],
    ];
    for (const [code, spec, fill] of failures) {
      assertEquals(assertThrows(() => table.addColumn("x", spec, fill)).code, code);
      assertEquals(table.getRow(299), { n: 299 });
    }
  });
});
