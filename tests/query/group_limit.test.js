import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { refused } from "../support.js";

describe("countBy", () => {
  it("names the limit when there are more groups than a Map holds", () => {
    const id = new Uint32Array(2 ** 24 + 1);
    for (let n = 0; n < id.length; n++) id[n] = n;
    const table = new Table({ id: { type: "u32" } });
    table.addBatch({ id });
    refused(() => table.query().countBy("id"), "LIMIT_EXCEEDED", "at most 16777216", "groupBy");
  });
});
