import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import process from "node:process";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { Table } from "@colonnade/table";
import { readTable, writeTable } from "@colonnade/table/file";
import { inTemporaryFolder, range, rejected, same } from "../support.js";

/** So much slower to write than one row that it would finish last, if it did not go first. */
const large = Table.from(range(20_000, (n) => ({ n, text: `row ${n}`.repeat(10) })));
const one = (n) => Table.from([{ n }]);
const unwritable = Table.from([{ text: "\ud800" }]);
const startOf = (path) => readFileSync(path, "utf8").slice(0, 20);

describe("calls on one file", () => {
  it("leave what the last one wrote", () =>
    inTemporaryFolder(async (pathOf) => {
      for (const name of ["a.csv", "a.cols", "a.parquet"]) {
        const tables = [large, ...range(10, one)];
        await Promise.all(tables.map((table) => writeTable(pathOf(name), table)));
        same([...await readTable(pathOf(name))], [{ n: 9 }]);
      }
      same(readdirSync(pathOf("")).sort(), ["a.cols", "a.csv", "a.parquet"]);
    }));

  const SPELLINGS = {
    "a relative path": (pathOf) => relative(process.cwd(), pathOf("real/a.csv")),
    "a URL": (pathOf) => pathToFileURL(pathOf("real/a.csv")),
    "a detour": (pathOf) => `${pathOf("real")}//./inner/../a.csv`,
    "a link": (pathOf) => pathOf("link.csv"),
    "a link to a link": (pathOf) => pathOf("shortcut/up.csv"),
    "a linked folder": (pathOf) => pathOf("folder/a.csv"),
  };
  for (const [spelling, spell] of Object.entries(SPELLINGS)) {
    it(`keep their order through ${spelling}, whether or not the file exists`, () =>
      inTemporaryFolder(async (pathOf) => {
        mkdirSync(pathOf("real/inner"), { recursive: true });
        symlinkSync("real/a.csv", pathOf("link.csv"));
        symlinkSync("real", pathOf("folder"));
        symlinkSync("real/inner", pathOf("shortcut"));
        symlinkSync("../../link.csv", pathOf("real/inner/up.csv"));
        const [path, other] = [pathOf("real/a.csv"), spell(pathOf)];

        await Promise.all([writeTable(path, large), writeTable(other, one(1))]);
        same(startOf(path), "n\n1\n");
        await Promise.all([writeTable(other, large), writeTable(path, one(2))]);
        same([startOf(other), lstatSync(pathOf("link.csv")).isSymbolicLink()], ["n\n2\n", true]);
      }));
  }

  it("go on after one fails, which loses nothing", () =>
    inTemporaryFolder(async (pathOf) => {
      const path = pathOf("a.csv");
      await Promise.all([
        writeTable(path, large),
        rejected(writeTable(path, unwritable), "INVALID_VALUE"),
        writeTable(path, one(1)),
        rejected(writeTable(path, unwritable), "INVALID_VALUE"),
      ]);
      same(startOf(path), "n\n1\n");
    }));

  it("wait for one that is under way, when those before it have ended", () =>
    inTemporaryFolder(async (pathOf) => {
      const path = pathOf("a.csv");
      const [first, second] = [writeTable(path, one(1)), writeTable(path, large)];
      await first;
      await Promise.all([second, writeTable(path, one(3))]);
      same(startOf(path), "n\n3\n");
    }));

  it("read and write the rows as they were at each call", () =>
    inTemporaryFolder(async (pathOf) => {
      const path = pathOf("a.cols");
      const table = one(0);
      const writes = [];
      const reads = [];
      for (let n = 1; n <= 6; n++) {
        table.patchRow(0, { n });
        writes.push(writeTable(path, n % 2 ? table : table.query()));
        reads.push(readTable(path));
      }
      table.clear();
      await Promise.all(writes);
      same((await Promise.all(reads)).map((read) => read.getRow(0).n), [1, 2, 3, 4, 5, 6]);
    }));

  it("take a relative path from the directory at the call", () =>
    inTemporaryFolder(async (pathOf) => {
      const home = process.cwd();
      process.chdir(pathOf(""));
      const calls = [writeTable("a.cols", one(1)), readTable("a.cols")];
      process.chdir(home);
      const [, read] = await Promise.all(calls);
      same([[...read], readdirSync(pathOf(""))], [[{ n: 1 }], ["a.cols"]]);
    }));

  it("end on a circle of links, and in a missing folder", () =>
    inTemporaryFolder(async (pathOf) => {
      symlinkSync("a.csv", pathOf("a.csv"));
      const codeOf = (error) => error.code;
      same(await readTable(pathOf("a.csv")).catch(codeOf), "ELOOP");
      same(await writeTable(pathOf("no/such/a.csv"), one(1)).catch(codeOf), "ENOENT");
    }));
});
