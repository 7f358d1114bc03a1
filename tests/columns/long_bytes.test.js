import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { ids, range, same, seeded } from "../support.js";

describe("long byte strings", () => {
  it("are sorted, grouped and stored like short ones", () => {
    const random = seeded(3);
    const rows = range(200, (id) => ({
      id,
      blob: Uint8Array.from(range(100 + id, (i) => i === 0 ? 255 - id : random(256))),
    }));
    const table = Table.from(rows);
    same([...Table.fromBytes(table.toBytes())], rows);
    same(ids(table.query().sortBy("blob")), range(200).reverse());
    same([...table.query().where({ id: { gte: 50 } }).toTable()], rows.slice(50));
    same(table.query().groupBy("blob").aggregate({ n: "count" }).length, 200);
  });
});
