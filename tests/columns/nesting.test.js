import { describe, it } from "node:test";
import { runInNewContext } from "node:vm";
import { Table } from "@colonnade/table";
import { refused, same } from "../support.js";

function nested(depth) {
  let value = [1];
  for (let level = 1; level < depth; level++) value = [value];
  return value;
}

describe("Table.from", () => {
  const forms = { array: (rows) => rows, iterator: (rows) => rows.values() };

  it("takes arrays up to the limit of nesting, and names it beyond", () => {
    for (const form of Object.values(forms)) {
      same(Table.from(form([{ v: nested(512) }])).getRow(0).v, nested(512));
      for (const depth of [513, 100_000]) {
        const rows = form([{ v: [1] }, { v: nested(depth) }]);
        refused(() => Table.from(rows), "LIMIT_EXCEEDED", '"v", row 1', "512");
      }
    }
  });

  it("refuses cycles at once, however they branch", () => {
    const cycle = [];
    cycle.push(cycle, cycle, cycle);
    for (const form of Object.values(forms)) {
      refused(() => Table.from(form([{ v: cycle }])), "LIMIT_EXCEEDED", "a cycle");
    }
  });

  it("infers vectors from the typed arrays of another realm", () => {
    const table = Table.from(runInNewContext("[{ v: Float32Array.of(1, 2) }]"));
    same([table.schema.v.type, table.getRow(0).v], ["f32vec", Float32Array.of(1, 2)]);
  });
});
