import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { fixture, same, tuned } from "../../support.js";

const cases = JSON.parse(readFileSync(fixture("snapshots.json"), "utf8"));

const withPlainVectors = (row) =>
  Object.fromEntries(
    Object.entries(row).map((
      [name, value],
    ) => [name, ArrayBuffer.isView(value) ? [...value] : value]),
  );

describe("reference snapshots", () => {
  it("are all there", () => same(cases.length, 80));

  for (const { name, schema, input, snapshot, rows } of cases) {
    it(name, () => {
      for (const settings of [{}, { slabRows: 3 }]) {
        tuned(settings, () => {
          const table = new Table(schema);
          table.addRows(input);
          same(JSON.stringify(table), JSON.stringify(snapshot));
          same([...Table.load(snapshot)].map(withPlainVectors), rows);
        });
      }
    });
  }
});
