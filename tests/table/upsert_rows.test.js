import { describe, it } from "node:test";
import { FLAG_KEY, OPTIONAL, Table } from "@colonnade/table";
import { refused, same } from "../support.js";

function stock() {
  const table = new Table({
    sku: { type: "str", flags: FLAG_KEY },
    count: { type: "u8" },
    note: { type: "str", cardinality: OPTIONAL },
  });
  table.addRows([{ sku: "a", count: 1, note: "old" }, { sku: "b", count: 2, note: "old" }]);
  return table;
}

describe("upsertRows", () => {
  it("replaces and appends in one commit, and the last of a repeated key wins", () => {
    const table = stock();
    const rows = [{ sku: "c", count: 3 }, { sku: "b", count: 4 }, { sku: "c", count: 5 }];
    same(table.upsertRows("sku", rows.values()), { added: 1, updated: 2 });
    same([...table.slice(1)], [{ sku: "b", count: 4, note: null }, {
      sku: "c",
      count: 5,
      note: null,
    }]);
    same([table.upsertRows("sku", []), table.revision], [{ added: 0, updated: 0 }, 2]);
  });

  it("merges what is given, null included, and wants new rows whole", () => {
    const table = stock();
    const rows = [{ sku: "a", count: 9 }, { sku: "b", note: null }, { sku: "a", count: undefined }];
    table.upsertRows("sku", rows, { merge: true });
    same([...table], [{ sku: "a", count: 9, note: "old" }, { sku: "b", count: 2, note: null }]);
    refused(
      () => table.upsertRows("sku", [{ sku: "z" }], { merge: true }),
      "INVALID_VALUE",
      "count",
    );
  });

  it("changes nothing if any row is refused", () => {
    const table = stock();
    table.createIndex("count", "key");
    const good = { sku: "a", count: 7 };
    const upsert = (row) => () => table.upsertRows("sku", [good, row]);
    refused(upsert({ sku: "c", count: 300 }), "INVALID_VALUE", "300");
    refused(upsert({ count: 3 }), "INVALID_VALUE", "a key");
    refused(upsert(null), "INVALID_VALUE", "a row object");
    refused(upsert({ sku: "c", count: 2 }), "DUPLICATE_KEY");
    refused(
      upsert({
        get sku() {
          return table.clear();
        },
      }),
      "INVALID_STATE",
    );
    refused(() => table.upsertRows("note", []), "INVALID_QUERY", "FLAG_KEY");
    refused(() => table.upsertRows("sku", good), "INVALID_INPUT", "an iterable");
    same([...table], [...stock()]);
  });
});
