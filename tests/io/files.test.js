import { Buffer } from "node:buffer";
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { Table } from "@colonnade/table";
import { readTable, writeTable } from "@colonnade/table/file";
import { everyKind } from "../every_kind.js";
import { inTemporaryFolder, rejected, same } from "../support.js";

const readText = (name, text, opts) =>
  inTemporaryFolder((pathOf) => (writeFileSync(pathOf(name), text), readTable(pathOf(name), opts)));

describe("files", () => {
  for (const extension of ["json", "cols", "arrow", "parquet", "ndjson", "jsonl", "csv", "TSV"]) {
    it(`round-trip as .${extension}`, () =>
      inTemporaryFolder(async (pathOf) => {
        const table = everyKind(20);
        const [rows, { schema }] = [[...table], table];
        const path = pathOf(`table.${extension}`);
        const writing = writeTable(path, table);
        table.clear();
        await writing;
        const progress = [];
        const keepsSchema = ["json", "cols", "arrow", "parquet"].includes(extension);
        const read = await readTable(pathToFileURL(path), {
          schema: keepsSchema ? undefined : schema,
          onProgress: (share) => progress.push(share),
        });
        same([[...read], read.schema], [rows, schema]);
        same([progress[0], progress.at(-1), progress], [0, 1, [...new Set(progress)].sort()]);

        await writeTable(path, read.query().select("u8", "key").limit(1, 1));
        same([...await readTable(path, { schema: { u8: { type: "i64" } } })], [{
          u8: 255n,
          key: 1003,
        }]);
        same(readdirSync(pathOf("")), [`table.${extension}`]);
        await rejected(readTable(path, { maxCells: 1 }), "LIMIT_EXCEEDED");
      }));
  }

  it("have a line for each column in JSON", () =>
    inTemporaryFolder(async (pathOf) => {
      await writeTable(pathOf("a.json"), Table.from([{ a: 1, b: "x" }, { a: 2, b: "y" }]));
      same(readFileSync(pathOf("a.json"), "utf8").split("\n").slice(5, 9), [
        '  "columns": {',
        '    "a": {"values":[1,2]},',
        '    "b": {"values":["x","y"]}',
        "  },",
      ]);
    }));

  it("may hold rows as JSON, however they were saved", async () => {
    const rows = [{ a: 1, b: "é" }, { a: 2, b: null }];
    same(
      [...await readText("a.json", Buffer.from(`\uFEFF ${JSON.stringify(rows)}`, "utf16le"))],
      rows,
    );
    same([...await readText("a.ndjson", '\uFEFF{"a":1,"b":"é"}\r\n\r\n{"a":2}')], rows);
    await rejected(readText("a.jsonl", '{"a":1}\n\n{"a":'), "INVALID_INPUT", "line 3");
    await rejected(readText("a.json", "[1]"), "INVALID_VALUE", "row object");
    await rejected(readText("a.json", '{"a":1}'), "INVALID_SNAPSHOT");
  });

  it("named .tsv are split at tabs, if they have any", async () => {
    same([...await readText("a.tsv", "a,b\tc\n1,x\t2")], [{ "a,b": "1,x", c: 2 }]);
    same([...await readText("a.tsv", "a;b\n1;2")], [{ a: 1, b: 2 }]);
  });

  it("round no integer in JSON rows", async () => {
    const text =
      '[{"id":9007199254740993,"in":[9007199254740993],"s":"9007199254740993","f":0.12345678901234567},{"id":1}]';
    same((await readText("a.json", text)).getRow(0), {
      id: 9007199254740993n,
      in: ["9007199254740993"],
      s: "9007199254740993",
      f: 0.12345678901234567,
    });
    await inTemporaryFolder(async (pathOf) => {
      await writeTable(pathOf("a.ndjson"), Table.from([{ f: 1e18 }]));
      same([...await readTable(pathOf("a.ndjson"))], [{ f: 1e18 }]);
    });
  });

  it("stay whole, with no litter, when writing fails", () =>
    inTemporaryFolder(async (pathOf) => {
      writeFileSync(pathOf("old.csv"), "old");
      await rejected(writeTable(pathOf("old.csv"), Table.from([{ a: "\ud800" }])), "INVALID_VALUE");
      mkdirSync(pathOf("folder.csv"));
      same(
        await writeTable(pathOf("folder.csv"), everyKind(1)).catch((error) => error.code),
        "EISDIR",
      );
      same([readdirSync(pathOf("")).sort(), readFileSync(pathOf("old.csv"), "utf8")], [[
        "folder.csv",
        "old.csv",
      ], "old"]);
    }));

  it("are replaced, not overwritten, and keep their link and permissions", () =>
    inTemporaryFolder(async (pathOf) => {
      writeFileSync(pathOf("real.csv"), "old");
      chmodSync(pathOf("real.csv"), 0o640);
      symlinkSync(pathOf("real.csv"), pathOf("link.csv"));
      const before = statSync(pathOf("real.csv"));
      await writeTable(pathOf("link.csv"), Table.from([{ a: 1 }]));
      const after = statSync(pathOf("real.csv"));
      same([
        lstatSync(pathOf("link.csv")).isSymbolicLink(),
        after.mode,
        after.ino === before.ino,
        after.size,
      ], [true, before.mode, false, 4]);
    }));

  it("stop when told to", () =>
    inTemporaryFolder(async (pathOf) => {
      await writeTable(pathOf("a.parquet"), everyKind(5));
      for (const at of [0, 0.5]) {
        const controller = new AbortController();
        const onProgress = (share) => share >= at && controller.abort("enough");
        same(
          await readTable(pathOf("a.parquet"), { signal: controller.signal, onProgress }).catch((
            reason,
          ) => reason),
          "enough",
        );
      }
    }));

  it("need a known extension", async () => {
    await rejected(readTable("table.xlsx"), "INVALID_INPUT", ".parquet", '".xlsx"');
    await rejected(writeTable("table", everyKind(1)), "INVALID_INPUT");
  });
});
