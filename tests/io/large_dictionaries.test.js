import { describe, it } from "node:test";
import { FLAG_DICT, Table } from "@colonnade/table";
import { readTable, writeTable } from "@colonnade/table/file";
import { inTemporaryFolder, range, same, seeded } from "../support.js";

describe("text with over 65,536 values", () => {
  const ROWS = 1_150_000;

  it("gets a dictionary from each reader only if it repeats 16 times", () =>
    inTemporaryFolder(async (path) => {
      const random = seeded(1);
      const textsOf = (distinct) => range(ROWS, () => `k${random(distinct)}`);
      const table = new Table({ often: { type: "str" }, seldom: { type: "str" } });
      table.addBatch({ often: textsOf(70_000), seldom: textsOf(90_000) });
      for (const name of ["t.csv", "t.ndjson"]) {
        await writeTable(path(name), table);
        const read = await readTable(path(name));
        same([read.schema.often.flags, read.schema.seldom.flags], [FLAG_DICT, 0], name);
        same(read.equals(table), true, name);
      }
    }));
});
