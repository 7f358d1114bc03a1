import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { Table } from "@colonnade/table";
import { fromArrow, toArrow } from "@colonnade/table/arrow";
import { fromCSV, toCSV } from "@colonnade/table/csv";
import { readTable, writeTable } from "@colonnade/table/file";
import { fromParquet, toParquet } from "@colonnade/table/parquet";
import { inTemporaryFolder, rejected, same } from "../support.js";

const table = Table.from([{ n: 7, at: new Date(5) }]);
const foreignOpts = () =>
  runInNewContext(`({ schema: { n: { type: "u8", cardinality: [0, 1] } } })`);

describe("values of another realm", () => {
  const FORMATS = {
    CSV: [fromCSV, () => new TextEncoder().encode(toCSV(table))],
    Arrow: [fromArrow, () => toArrow(table)],
    Parquet: [fromParquet, () => toParquet(table)],
  };
  for (const [format, [read, write]] of Object.entries(FORMATS)) {
    it(`serve as the bytes and options of ${format}`, async () => {
      const bytes = await write();
      for (
        const source of [
          "Uint8Array.from(bytes)",
          "Uint8Array.from(bytes).buffer",
          "Uint8Array.from([0, ...bytes, 0]).subarray(1, -1)",
        ]
      ) {
        const copy = await read(runInNewContext(source, { bytes }), foreignOpts());
        same([[...copy], copy.schema.n.type], [[...table], "u8"]);
      }
    });
  }

  it("serve as the options of toCSV", () => {
    const opts = runInNewContext(`({ delimiter: ";" })`);
    same(toCSV(table, opts), "n;at\n7;1970-01-01T00:00:00.005Z\n");
  });

  it("serve as a file's URL and options", () =>
    inTemporaryFolder(async (pathOf) => {
      // A new context has no URL class; jsdom and others bring one of their own, like this.
      const url = runInNewContext("new class URL { get href() { return href; } }", {
        href: pathToFileURL(pathOf("a b.cols")).href,
      });
      await writeTable(url, table);
      for (const path of [url, pathOf("a b.cols")]) {
        const copy = await readTable(path, foreignOpts());
        same([[...copy], copy.schema.n.type], [[...table], "u8"]);
      }
    }));

  it("are no path unless they are a file's URL", async () => {
    for (const path of [new URL("data:,a.csv"), Object.create(null), null, 5]) {
      await rejected(readTable(path), "INVALID_INPUT", "a path or a file: URL");
    }
  });
});
